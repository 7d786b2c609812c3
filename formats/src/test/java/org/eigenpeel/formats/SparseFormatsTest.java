package org.eigenpeel.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.eigenpeel.formats.Reading.refusal;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.ReadOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SparseFormatsTest {
    private static final String BANNER = "%%MatrixMarket matrix ";

    @TempDir
    Path folder;

    /** A slash stands for a line end. */
    private Path file(String text) {
        return Reading.write(folder, "m", SampleFiles.text(text.replace('/', '\n')));
    }

    @ParameterizedTest
    @CsvSource({
        "coordinate real general/2 2 4/2 1 1.5/1 2 -.5/2 1 1D1/1 1 0, 0 -0.5 11.5 0",
        "coordinate pattern symmetric/2 2 2/1 1/2 1, 1 1 1 0",
        "coordinate integer symmetric/2 2 1/1 2 7, 0 7 7 0",
        "coordinate real skew-symmetric/2 2 1/2 1 3, 0 -3 3 0",
        "coordinate real general/2 2 0, 0 0 0 0",
        "array real general/2 2/1/2/3/4, 1 3 2 4",
        "array real symmetric/3 3/1/2/3/4/5/6, 1 2 3 2 4 5 3 5 6",
        "array integer skew-symmetric/3 3/1/2/3, 0 -1 -2 1 0 -3 2 3 0"
    })
    void matrixMarketKinds(String text, String cells) {
        Reading reading = Reading.of(file(BANNER + text));
        assertThat(reading.shape().sparse()).isEqualTo(text.startsWith("coordinate"));
        assertThat(SampleFiles.flat(reading.rows()))
                .containsExactly(Stream.of(cells.split(" "))
                        .mapToDouble(Double::parseDouble)
                        .toArray());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "coordinate complex general/1 1 1/1 1 1 1; complex",
                "coordinate real general/2 2 1/0 1 1; line 3: the row is '0'",
                "coordinate real general/2 2 1/1 3 1; line 3: the column is '3'",
                "coordinate real general/2 2 1/1 1; line 3: the entry has no value",
                "coordinate real general/2 2 1/1 1 1,5; line 3: '1,5' is not a number",
                "coordinate real general/2 2 1/1 1 1 1; line 3: '1' follows",
                "coordinate real general/2 2 1/1 1 1/2 2 1; line 4: there are more entries",
                "coordinate real general/2 2 2/1 1 1; 1 of the 2 entries",
                "coordinate real general/2 2 99999999999/1 1 1; far more than it holds",
                "coordinate real general/99999999999 2 1/1 1 1; 99,999,999,999 rows",
                "coordinate real general/2 99999999999 1/1 1 1; 99,999,999,999 columns",
                "coordinate real symmetric/2 3 1/1 1 1; must be square",
                "coordinate real symmetric/2 2 2/2 1 1/1 2 1; both sides of the diagonal",
                "coordinate real skew-symmetric/2 2 1/1 1 1; zeros on its diagonal",
                "array pattern general/1 1/1; 'pattern'"
            })
    void matrixMarketFaults(String text, String message) {
        refusal(() -> Reading.of(file(BANNER + text))).contains(message);
    }

    @Test
    void libsvmWithCommentsQueriesAndLooseOrder() {
        Reading reading = Reading.of(file("# made by hand//-1/+1 qid:3 3:1.5 1:2 # 9:9/1,2\t2:-1e1#x/ 3:4"));
        assertThat(reading.rows()).isDeepEqualTo(new double[][] {{0, 0, 0}, {2, 0, 1.5}, {0, -10, 0}, {0, 0, 4}});
        assertThat(reading.labels()).containsExactly(List.of("-1"), List.of("+1"), List.of("1,2"), List.of(""));
        assertThat(reading.places().get(1)).endsWith("m, line 4");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "1 1:1/1 2:1 2:3; line 2: index 2 appears twice",
                "1 1:1/1 2; line 2: expected index:value",
                "1 1:1/1 2:; line 2: '' is not a number",
                "1 1:1/1 -2:1; line 2: expected index:value",
                "1 1:1/total; line 2: a LIBSVM row starts with a numeric label",
                "1 1:1/1 2:inf; line 2, column 2: the value is infinite",
                "1 1:1 99999999999:1; 99,999,999,999 columns"
            })
    void libsvmFaults(String text, String message) {
        refusal(() -> Reading.of(file(text))).contains(message);
    }

    @Test
    void settledOptionsSpareTheScanAndLetAPipeStream() {
        ReadOptions settled;
        try (Table table = Reading.open(ReadOptions.DEFAULTS, file("1 0:1/1 2:1"))) {
            settled = table.settle(ReadOptions.DEFAULTS);
        }
        assertThat(List.of(settled.features(), settled.firstIndex())).containsExactly(3, 0);
        try (Table table = Reading.piped(SampleFiles.text("1 1:5\n"), settled)) {
            assertThat(table.onePass()).isTrue();
            assertThat(Reading.of(table, Share.WHOLE).rows()).isDeepEqualTo(new double[][] {{0, 5, 0}});
        }
        refusal(() -> Reading.of(settled, file("1 3:1"))).contains("index 3 is outside 0 to 2", "--features");
    }

    @ParameterizedTest
    @ValueSource(strings = {"\n", "\r\n", "\r"})
    void libsvmSharesMayBeCutAtAnyByte(String lineEnd) {
        double[][] matrix = SampleFiles.matrix(5, 3, 6);
        byte[] bytes = SampleFiles.join(SampleFiles.text("\357\273\277"), SampleFiles.libsvm(matrix, 1, lineEnd));
        try (Table table = Reading.open(ReadOptions.DEFAULTS, Reading.write(folder, "m", bytes))) {
            assertThat(Reading.inShares(table, bytes.length + 3)).isDeepEqualTo(matrix);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void textAsWindowsSavesIt(String encoding) {
        double[][] matrix = SampleFiles.matrix(4, 3, 7);
        for (byte[] plain : List.of(SampleFiles.mtx(matrix), SampleFiles.libsvm(matrix, 1, "\n"))) {
            String text = "\uFEFF" + new String(plain, StandardCharsets.US_ASCII).replace("\n", "\r\n");
            Path file = Reading.write(folder, "m", text.getBytes(Charset.forName(encoding)));
            assertThat(Reading.of(file).rows()).isDeepEqualTo(matrix);
        }
    }

    @Test
    void aTimeOfDayIsNotTakenForAPair() {
        Path file = Reading.write(folder, "t.tsv", SampleFiles.text("5\t10:30\n7\t11:45\n4\t12:15\n"));
        assertThat(SampleFiles.flat(
                        Reading.of(ReadOptions.builder().header(false).build(), file)
                                .rows()))
                .containsExactly(5, 7, 4);
    }

    @Test
    void excludingTheLabelChangesNothing() {
        ReadOptions options =
                ReadOptions.builder().exclude(List.of("Label")).label("label").build();
        assertThat(Reading.of(options, file("1 2:5")).rows()).isDeepEqualTo(new double[][] {{0, 5}});
    }

    @Test
    void aLineMayBeLongerThanAnyBuffer() {
        double[][] matrix = SampleFiles.matrix(2, 40_000, 8);
        assertThat(Reading.of(Reading.write(folder, "m", SampleFiles.libsvm(matrix, 1, "\n")))
                        .rows())
                .isDeepEqualTo(matrix);
    }

    @ParameterizedTest
    @ValueSource(strings = {"csr", "csc", "coo"})
    void scipysArraysMayEachSpanSeveralBlocks(String format) {
        double[][] matrix = SampleFiles.matrix(20_000, 5, 3);
        Path file = Reading.write(folder, "m.npz", SampleFiles.scipy(matrix, format));
        assertThat(Reading.of(file).rows()).isDeepEqualTo(matrix);
    }

    @Test
    void otherScipyFormatsAreRefusedByName() {
        Path file = Reading.write(folder, "m.npz", SampleFiles.scipy(SampleFiles.matrix(2, 2, 9), "bsr"));
        refusal(() -> Reading.of(file)).contains("'bsr'", "tocsr");
    }
}
