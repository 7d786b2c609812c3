package org.eigenpeel.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.eigenpeel.formats.Reading.refusal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import org.eigenpeel.solver.linalg.Cores;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.ReadOptions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files of several batches of lines, which are parsed side by side until one line is not plain. */
class LongMatrixMarketTest {
    private static final int ROWS = 3000;
    private static final int COLUMNS = 40;
    private static final int ENTRIES = 150_000;
    private static final int HEADER_LINES = 3;

    @TempDir
    Path folder;

    private final double[][] matrix = new double[ROWS][COLUMNS];
    private final List<String> lines = new ArrayList<>();

    /** Values in 1024ths, whose sums are exact in any order. */
    @BeforeEach
    void listEntries() {
        SplittableRandom random = new SplittableRandom(1);
        lines.addAll(
                List.of("%%MatrixMarket matrix coordinate real general", "%", ROWS + " " + COLUMNS + " " + ENTRIES));
        for (int entry = 0; entry < ENTRIES; entry++) {
            int row = random.nextInt(ROWS);
            int column = random.nextInt(COLUMNS);
            double value = random.nextInt(-100_000, 100_000) / 1024.0;
            matrix[row][column] += value;
            lines.add(
                    entry % 50 == 0
                            ? String.format(Locale.ROOT, " %5d\t%03d  %+.12E ", row + 1, column + 1, value)
                            : (row + 1) + " " + (column + 1) + " " + value);
        }
    }

    private byte[] text(String lineEnd) {
        return SampleFiles.text(String.join(lineEnd, lines));
    }

    private double[][] read(byte[] bytes) {
        try (Lanes lanes = new Lanes(new Cores(3))) {
            return lanes.call(() -> Reading.of(Reading.write(folder, "m", bytes)))
                    .rows();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"\n", "\r\n", "\r", "\n\n"})
    void anyLineEndGivesTheMatrix(String lineEnd) {
        assertThat(read(text(lineEnd))).isDeepEqualTo(matrix);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 700, 61_234, ENTRIES - 1, ENTRIES})
    void aCommentAmongTheEntriesLosesNone(int entry) {
        lines.add(HEADER_LINES + entry, "% 1 1 5");
        assertThat(read(SampleFiles.gzip(text("\n")))).isDeepEqualTo(matrix);
    }

    @ParameterizedTest
    @CsvSource({
        "5, 3001 1 1, the row is '3001'",
        "70000, 4294967297 1 1, the row is '4294967297'",
        "70001, 1 0 1, the column is '0'",
        "99999, 1 2.5, the column is '2.5'",
        "100000, 1 2-5, the column is '2-5'",
        "120000, 1 1 2.5x, '''2.5x'' is not a number'",
        "149999, 1 1 2 3, '''3'' follows'",
        "150000, 1 1 1, there are more entries"
    })
    void aFaultNamesItsLine(int entry, String line, String message) {
        lines.add(HEADER_LINES + entry, line);
        lines.add("");
        refusal(() -> read(text("\r\n"))).contains("line " + (HEADER_LINES + entry + 1) + ": " + message);
    }

    @Test
    void aCutGzipFileIsRefused() {
        byte[] packed = SampleFiles.gzip(text("\n"));
        refusal(() -> read(Arrays.copyOf(packed, packed.length - 4))).contains("truncated");
    }

    @Test
    void laterPassesDoNotParseTheFileAgain() throws IOException {
        Path file = Reading.write(folder, "m", text("\n"));
        try (Table table = Reading.open(ReadOptions.DEFAULTS, file)) {
            Reading.of(table, Share.WHOLE);
            Files.write(file, new byte[0]);
            assertThat(Reading.of(table, Share.WHOLE).rows()).isDeepEqualTo(matrix);
        }
    }
}
