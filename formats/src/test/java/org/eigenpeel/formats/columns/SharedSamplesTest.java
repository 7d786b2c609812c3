package org.eigenpeel.formats.columns;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Public files written by other programs. The sums were taken with pyarrow. */
class SharedSamplesTest {
    @ParameterizedTest
    @CsvSource({
        "csv/USArrests.csv,50,4,0,13266.0",
        "csv/comma_in_quotes.csv,1,1,0,8123.0",
        "csv/empty.csv,2,3,2,10.0",
        "csv/iris.csv,150,4,0,2078.7",
        "csv/mpg.csv,398,7,6,1348142.4",
        "csv/penguins.csv,344,4,8,1526600.0",
        "csv/simple_crlf.csv,1,3,0,6.0",
        "parquet/alltypes_dictionary.parquet,2,7,0,25.20000002384186",
        "parquet/alltypes_plain.parquet,8,7,0,124.80000009536744",
        "parquet/alltypes_plain.snappy.parquet,2,7,0,37.20000002384186",
        "parquet/byte_stream_split.zstd.parquet,300,2,0,-32.970317307759636",
        "parquet/datapage_v2.snappy.parquet,5,2,0,31.0",
        "parquet/int32_with_null_pages.parquet,1000,1,275,-12383254597.0"
    })
    void samplesAreRead(String name, int rows, int columns, int gaps, double sum) {
        Contents contents = Contents.of(sample(name), Contents.options());
        double[] cells =
                Arrays.stream(contents.rows()).flatMapToDouble(Arrays::stream).toArray();
        assertThat(contents.rows()).hasDimensions(rows, columns);
        assertThat(Arrays.stream(cells).filter(Double::isNaN).count()).isEqualTo(gaps);
        assertThat(Arrays.stream(cells).filter(Double::isFinite).sum()).isCloseTo(sum, withinPercentage(1e-10));
    }

    @ParameterizedTest
    @CsvSource({"escaped_quotes.csv,2,b", "newlines.csv,3,a", "utf8.csv,3,c"})
    void aWordAmongNumbersIsRefusedUntilItsColumnIsExcluded(String name, int line, String column) {
        Path file = sample("csv/" + name);
        assertThatThrownBy(() -> Contents.of(file, Contents.options()))
                .hasMessageContainingAll("line " + line, "--exclude '" + column + "'");
        assertThat(Contents.of(file, Contents.options().exclude(List.of(column)))
                        .labelNames())
                .containsExactly(column);
    }

    private static Path sample(String name) {
        Path file = Path.of(System.getProperty("project.root"), "../shared/data", name);
        assumeTrue(Files.exists(file));
        return file;
    }
}
