package org.eigenpeel.formats.parquet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.columns.Contents;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.Share;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The fixtures' values are those that make.py, beside them, gives to pyarrow. */
class ParquetTableTest {
    @ParameterizedTest
    @CsvSource({"snappy,1", "zstd,2", "gzip,3", "lz4,7"})
    void everyCodecGivesTheRowsOnceInAnyNumberOfShares(String codec, int shares) {
        try (Table table = Contents.open(Contents.fixture(codec + ".parquet"), Contents.options())) {
            Contents contents = Contents.of(table, shares);
            assertThat(table.splittable()).isTrue();
            assertThat(table.shape().rows()).isEqualTo(2500);
            assertThat(contents.rows()).hasNumberOfRows(2500);
            for (int i = 0; i < 2500; i++) {
                assertThat(contents.rows()[i]).containsExactly(i / 4.0 - 3, i * i % 251);
                assertThat(contents.labels().get(i)).containsExactly("r" + i % 7);
            }
        }
    }

    @Test
    void labelsMayBeAskedOfSomeBlocksOnly() {
        try (Table table = Contents.open(
                        Contents.fixture("zstd.parquet"), Contents.options().label("X"));
                BlockReader reader = table.read(Share.WHOLE)) {
            reader.next();
            reader.next();
            assertThat(reader.labels(1)).containsExactly("r3", "253.25");
            assertThat(reader.locate(1)).endsWith("row 1026");
        }
    }

    @Test
    void everyNumericTypeIsReadAndTheRestSetAside() {
        Contents contents = Contents.of(Contents.fixture("types.parquet"), Contents.options());
        assertThat(contents.names()).containsExactly("u8", "u32", "u64", "i16", "half", "small", "large");
        assertThat(contents.rows()).isEqualTo(new double[][] {
            {255, 0x1p32 - 1, 0x1p64, -32768, -1.5, -1.25, -1.23456789012345678905e19},
            {0, 0, 0, 0, 0x1p-24, 0.1, 0},
            {Double.NaN, 1, 1, 1, 65504, Double.NaN, 1}
        });
        assertThat(contents.labels().get(0))
                .containsExactly("2024-02-29", "2024-02-29T12:30:15", "08:15", "true", "", "", "7");
        assertThat(contents.notices())
                .contains("'point' (nested)", "'gaps' (empty)", "'__index_level_0__' (row index)");
    }

    @Test
    void columnsComeInTheOrderAskedFor() {
        Path file = Contents.fixture("types.parquet");
        assertThat(Contents.of(file, Contents.options().columns(List.of("SMALL", "nothing", "u8")))
                        .rows()[0])
                .containsExactly(-1.25, Double.NaN, 255);
        assertThatThrownBy(() -> Contents.of(file, Contents.options().columns(List.of("day"))))
                .hasMessageContainingAll("'day'", "dates");
    }

    @Test
    void aPartMayHaveNoRows() {
        Contents contents = Contents.of(Contents.fixture("no-rows.parquet"), Contents.options());
        assertThat(contents.names()).containsExactly("x", "y");
        assertThat(contents.rows()).isEmpty();
    }

    @Test
    void anUnknownCodecIsNamed() {
        assertThatThrownBy(() -> Contents.of(Contents.fixture("brotli.parquet"), Contents.options()))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("BROTLI", "Snappy");
    }
}
