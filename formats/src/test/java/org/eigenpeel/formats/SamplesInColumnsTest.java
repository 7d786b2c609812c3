package org.eigenpeel.formats;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eigenpeel.solver.rows.ColumnReader;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.ReadOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files with a line for each of many features, which can be read by columns once they are turned round. */
class SamplesInColumnsTest {
    private static final int FEATURES = 5100;
    private static final int SAMPLES = 24;
    private static final ReadOptions TRANSPOSE =
            ReadOptions.builder().transpose(true).build();

    private final Random random = new Random(1);
    private final double[][] features = IntStream.range(0, FEATURES)
            .mapToObj(j -> random.ints(SAMPLES, 300, 400).asDoubleStream().toArray())
            .toArray(double[][]::new);
    private final String[] samples =
            IntStream.range(0, SAMPLES).mapToObj(i -> "s" + i).toArray(String[]::new);

    @TempDir
    Path folder;

    private Path write(String name, String heading, IntFunction<String> lineStart) {
        String lines = IntStream.range(0, FEATURES)
                .mapToObj(j -> Arrays.stream(features[j])
                        .mapToObj(Cells::text)
                        .collect(Collectors.joining("\t", lineStart.apply(j), "\n")))
                .collect(Collectors.joining());
        return Reading.write(folder, name, SampleFiles.text(heading + String.join("\t", samples) + "\n" + lines));
    }

    private Table open(String format) {
        String sizes = "#1.2\n" + FEATURES + "\t" + SAMPLES + "\n";
        return format.equals("gct")
                ? Reading.open(ReadOptions.DEFAULTS, write("x.gct", sizes + "Name\tText\t", j -> "g" + j + "\tna\t"))
                : Reading.open(TRANSPOSE, tsv());
    }

    private Path tsv() {
        return write("x.tsv", "gene\t", j -> "g" + j + "\t");
    }

    private void assertGivesTheFeatures(ColumnReader columns) {
        DenseRows block = columns.read(5000, 5003, ByteBuffer.allocateDirect(3 * SAMPLES * Double.BYTES));
        assertThat(columns.rows()).isEqualTo(SAMPLES);
        for (int j = 0; j < 3; j++) {
            for (int i = 0; i < SAMPLES; i++) {
                assertThat(columns.transposed() ? block.at(j, i) : block.at(i, j))
                        .isEqualTo(features[5000 + j][i]);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"tsv", "gct"})
    void plainSamplesComeByColumnsWithTheirNames(String format) {
        try (Table table = open(format)) {
            LabelledColumnReader columns = (LabelledColumnReader) requireNonNull(table.byColumns());
            assertGivesTheFeatures(columns);
            assertThat(columns.labels(7)).containsExactly("s7");
        }
    }

    @ParameterizedTest
    @CsvSource({"tsv, Total, 1", "tsv, last, 1", "tsv, Mean, 23", "gct, Total, 1"})
    void aSummaryOfTheSamplesIsStillLeftOut(String format, String name, int divisor) {
        samples[SAMPLES - 1] = name;
        Arrays.stream(features)
                .forEach(line ->
                        line[SAMPLES - 1] = Arrays.stream(line, 0, SAMPLES - 1).sum() / divisor);
        try (Table table = open(format)) {
            assertThat(table.byColumns()).isNull();
            assertThat(Reading.of(table, Share.WHOLE).rows()).hasNumberOfRows(SAMPLES - 1);
        }
    }

    @Test
    void aCodeForMissingCellsIsStillPointedOut() {
        IntStream.range(0, FEATURES / 50).forEach(j -> features[50 * j][j % SAMPLES] = -999);
        try (Table table = open("tsv");
                BlockReader reader = table.read(Share.WHOLE)) {
            assertThat(table.byColumns()).isNull();
            Cells.count(reader);
            assertThat(reader.notices()).anyMatch(notice -> notice.contains("--missing-value=-999"));
        }
    }

    private Table withSheet(int firstSample) {
        String sheet = IntStream.range(firstSample, SAMPLES)
                .mapToObj(i -> "s" + (SAMPLES - 1 + firstSample - i) + ",t" + i % 3 + "\n")
                .collect(Collectors.joining("", "sample,tissue\n", ""));
        Path labels = Reading.write(folder, "sheet.csv", SampleFiles.text(sheet));
        return Reading.open(TRANSPOSE.toBuilder().labels(labels.toString()).build(), tsv());
    }

    @Test
    void labelsAreJoinedByNameAlsoByColumns() {
        try (Table table = withSheet(0)) {
            LabelledColumnReader columns = (LabelledColumnReader) requireNonNull(table.byColumns());
            assertThat(columns.labels(SAMPLES - 2)).containsExactly("s22", "t1");
            assertThat(IntStream.range(0, SAMPLES).mapToObj(columns::labels))
                    .isEqualTo(Reading.of(table, Share.WHOLE).labels());
        }
        try (Table table = withSheet(1)) {
            assertThat(table.byColumns()).isNull();
            Reading.refusal(() -> Reading.of(table, Share.WHOLE)).contains("no entry for 's0'");
        }
    }

    @ParameterizedTest
    @CsvSource({"<f8, false", "<f4, true", "<i2, false", "<i8, false"})
    void anArrayIsTurnedInEitherOrder(String type, boolean fortran) {
        Path file = Reading.write(folder, "x.npy", SampleFiles.npy(features, type, fortran));
        try (Table table = Reading.open(TRANSPOSE, file)) {
            assertGivesTheFeatures(requireNonNull(table.byColumns()));
            assertThat(Arrays.deepEquals(Reading.inShares(table, 3), SampleFiles.transposed(features)))
                    .isTrue();
            assertThat(table.labelNames()).isEqualTo(List.of());
        }
    }

    @Test
    void aGapInATurnedArrayIsNamedAsTheUserAskedForIt() {
        features[40][2] = Double.NaN;
        Path file = Reading.write(folder, "x.npy", SampleFiles.npy(features));
        Reading.refusal(() -> Reading.of(TRANSPOSE, file)).contains("transposed, row 3, column 41");
    }
}
