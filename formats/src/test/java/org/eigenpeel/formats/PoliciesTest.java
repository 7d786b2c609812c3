package org.eigenpeel.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.eigenpeel.formats.Reading.refusal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.Missing;
import org.eigenpeel.solver.settings.ReadOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class PoliciesTest {
    private static final double GAP = Double.NaN;
    private static final double[][] GAPPY = {{1, 0, 3}, {GAP, 2, 0}, {5, 4, GAP}, {0, 6, 9}};

    @TempDir
    Path folder;

    private static ReadOptions missing(Missing policy) {
        return ReadOptions.builder().missing(policy).build();
    }

    private Path file(String form, double[][] matrix) {
        byte[] bytes =
                form.equals("libsvm") ? SampleFiles.libsvm(matrix, 1, "\n") : SampleFiles.npy(matrix, form, false);
        return Reading.write(folder, "data", bytes);
    }

    @ParameterizedTest
    @ValueSource(strings = {"<f8", "<f4", "libsvm"})
    void aGapIsAnErrorOrDroppedOrFilled(String form) {
        Path file = file(form, GAPPY);
        refusal(() -> Reading.of(file)).contains(" 2, column 1", "--missing");

        Reading dropped = Reading.of(missing(Missing.DROP), file);
        assertThat(dropped.rows()).isDeepEqualTo(new double[][] {GAPPY[0], GAPPY[3]});
        assertThat(dropped.dropped()).isEqualTo(2);
        assertThat(dropped.places().get(1)).endsWith(" 4");
        assertThat(dropped.labels().get(1)).isEqualTo(form.equals("libsvm") ? List.of("3") : List.of());

        List<Integer> gapRows = new ArrayList<>();
        try (Table table = Reading.open(missing(Missing.MEAN), file);
                BlockReader first = table.read(Share.WHOLE);
                BlockReader second = Gaps.fill(table.read(Share.WHOLE), new double[] {2, 3, 4}, gapRows::add)) {
            Gaps.ColumnSums sums = Gaps.sums(first, Room.NEW_EACH_TIME);
            assertThat(sums.rows()).isEqualTo(4);
            assertThat(sums.present()).containsExactly(3, 4, 3);
            assertThat(sums.sum()).containsExactly(6, 12, 12);
            assertThat(Reading.of(table.shape(), second).rows())
                    .isDeepEqualTo(new double[][] {{1, 0, 3}, {2, 2, 0}, {5, 4, 4}, {0, 6, 9}});
            assertThat(second.region()).isNull();
            assertThat(gapRows).containsExactly(1, 2);
        }
    }

    @ParameterizedTest
    @EnumSource(Missing.class)
    void infinityIsFoundInEveryCellUnderEveryPolicy(Missing policy) {
        for (String form : List.of("<f8", "<f4", "libsvm")) {
            for (int cell = 0; cell < 9; cell++) {
                double[][] matrix = {{1, -3e38, 1}, {1, 3e38, 1}, {1, 1, 1}};
                matrix[cell / 3][cell % 3] = cell % 2 == 0 ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
                refusal(() -> Reading.of(missing(policy), file(form, matrix)))
                        .contains(" " + (cell / 3 + 1) + ", column " + (cell % 3 + 1), "infinite");
            }
        }
    }

    @Test
    void aWholeBlockMayBeDropped() {
        double[][] matrix = SampleFiles.matrix(2100, 2, 1);
        IntStream.range(1000, 2099).forEach(row -> matrix[row][1] = GAP);
        Reading reading = Reading.of(missing(Missing.DROP), file("<f8", matrix));
        assertThat(reading.dropped()).isEqualTo(1099);
        assertThat(reading.rows()[1000]).isEqualTo(matrix[2099]);
        assertThat(reading.places()).hasSize(1001).last().asString().endsWith("row 2100");
    }

    @ParameterizedTest
    @ValueSource(strings = {"<f8", "libsvm"})
    void gapsInUnusedColumnsDoNotCountAndMessagesKeepTheFilesNumbers(String form) {
        Path file = file(form, GAPPY);
        Reading reading = Reading.of(
                ReadOptions.builder().exclude(List.of("3")).label("1").build(), file);
        assertThat(SampleFiles.flat(reading.rows())).containsExactly(0, 2, 4, 6);
        assertThat(reading.labels().get(2)).endsWith("5");
        refusal(() -> Reading.of(ReadOptions.builder().exclude(List.of("1")).build(), file))
                .contains("3, column 3");
        refusal(() -> Reading.of(ReadOptions.builder().columns(List.of("age")).build(), file))
                .contains("'age'", "1 to 3");
        refusal(() -> Reading.of(ReadOptions.builder().exclude(List.of("1-3")).build(), file))
                .contains("no column");
    }

    @Test
    void transposingComesBeforeDropping() {
        ReadOptions options = missing(Missing.DROP).toBuilder().transpose(true).build();
        assertThat(Reading.of(options, file("<f8", GAPPY)).rows()).isDeepEqualTo(new double[][] {{0, 2, 4, 6}});
    }

    @Test
    void transposingSwapsNamesAndLabels() {
        Path file = Reading.write(folder, "genes.csv", SampleFiles.text("gene,s1,s2\nTP53,1,2\nMYC,3,4\nMYC,5,7\n"));
        Reading reading = Reading.of(ReadOptions.builder().transpose(true).build(), file);
        assertThat(reading.shape().columnNames()).containsExactly("TP53", "MYC", "MYC.1");
        assertThat(reading.labels()).containsExactly(List.of("s1"), List.of("s2"));
        assertThat(reading.rows()).isDeepEqualTo(new double[][] {{1, 3, 5}, {2, 4, 7}});
    }
}
