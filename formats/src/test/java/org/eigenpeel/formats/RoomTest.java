package org.eigenpeel.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Natives;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.Missing;
import org.eigenpeel.solver.settings.ReadOptions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Blocks that all take the same native memory. */
class RoomTest {
    private static final int ROWS = 3500;
    private static final int COLUMNS = 7;

    private final Natives natives = Natives.hold();
    private final double[][] rows = SampleFiles.matrix(ROWS, COLUMNS, 1);
    private final ByteBuffer memory = ByteBuffer.allocateDirect(ROWS * COLUMNS * Double.BYTES);
    private final Room room = bytes -> memory.slice(0, bytes);
    private int lentBlocks;

    @TempDir
    Path folder;

    @BeforeEach
    void load() {
        natives.awaitAll();
    }

    @AfterEach
    void close() {
        natives.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"<f4", "<f8"})
    void rowsAreDroppedFromPartsThatShareARoom(String type) {
        // One whole block goes, and one row of another.
        IntStream.rangeClosed(1024, 2048).forEach(i -> rows[i][i % COLUMNS] = Double.NaN);
        Path first = Reading.write(folder, "a.npy", SampleFiles.npy(Arrays.copyOf(rows, 3100), type, false));
        Path second =
                Reading.write(folder, "b.npy", SampleFiles.npy(Arrays.copyOfRange(rows, 3100, ROWS), type, false));
        double[][] expected = Arrays.stream(rows)
                .filter(row -> Arrays.stream(row).allMatch(Double::isFinite))
                .map(row -> Arrays.stream(row)
                        .map(cell -> type.equals("<f4") ? (float) cell : cell)
                        .toArray())
                .toArray(double[][]::new);

        assertThat(read(ReadOptions.builder().missing(Missing.DROP).build(), first, second))
                .isDeepEqualTo(expected);
        assertThat(lentBlocks).isEqualTo(3);
    }

    @ParameterizedTest
    @CsvSource({"<f4, NaN, missing", "<f8, NaN, missing", "<f4, -Infinity, infinite", "<f8, Infinity, infinite"})
    void aCellThatIsNotFiniteIsFoundAnywhereInABlock(String type, double cell, String cause) {
        for (int[] place : new int[][] {{1024, 0}, {1500, 3}, {ROWS - 1, COLUMNS - 1}}) {
            double[][] spoiled = Arrays.stream(rows).map(double[]::clone).toArray(double[][]::new);
            spoiled[place[0]][place[1]] = cell;
            Path file = Reading.write(folder, "rows.npy", SampleFiles.npy(spoiled, type, false));
            Reading.refusal(() -> read(ReadOptions.DEFAULTS, file)).contains("row " + (place[0] + 1) + ",", cause);
        }
    }

    @ParameterizedTest
    @CsvSource({"<f4, 0x1p127", "<f8, 0x1p1023"})
    void finiteCellsWhoseSumOverflowsAreRead(String type, double cell) {
        Arrays.stream(rows).forEach(row -> Arrays.fill(row, cell));
        assertThat(read(ReadOptions.DEFAULTS, Reading.write(folder, "rows.npy", SampleFiles.npy(rows, type, false))))
                .isDeepEqualTo(rows);
    }

    @ParameterizedTest
    @ValueSource(strings = {"<f8", ">f8", "<f4", ">f4", "<i8", ">u8", "<u4", "<i4", "<u2", ">i2", "|u1"})
    void everyTypeOfCellReachesTheRoomInEitherOrderAndFromAStream(String type) {
        Random random = new Random(1);
        for (int[] shape : new int[][] {{ROWS, COLUMNS}, {5, 4100}}) {
            double[][] whole = new double[shape[0]][];
            Arrays.setAll(
                    whole, i -> random.ints(shape[1], 0, 200).asDoubleStream().toArray());
            for (Path file : List.of(
                    Reading.write(folder, "rows.npy", SampleFiles.npy(whole, type, false)),
                    Reading.write(folder, "columns.npy", SampleFiles.npy(whole, type, true)),
                    Reading.write(folder, "rows.npy.gz", SampleFiles.gzip(SampleFiles.npy(whole, type, false))))) {
                lentBlocks = 0;
                assertThat(Arrays.deepEquals(read(ReadOptions.DEFAULTS, file), whole))
                        .as("%s", file)
                        .isTrue();
                assertThat(lentBlocks).isPositive();
            }
        }
    }

    @Test
    void textReachesTheRoomAfterABlockOfBytesAndFractions() {
        IntStream.range(1500, ROWS).forEach(i -> rows[i][i % COLUMNS] += 0.5);
        String text = Arrays.stream(rows)
                .map(row -> Arrays.stream(row).mapToObj(Double::toString).collect(Collectors.joining(",")))
                .collect(Collectors.joining("\n"));

        assertThat(read(ReadOptions.DEFAULTS, Reading.write(folder, "rows.csv", text.getBytes(UTF_8))))
                .isDeepEqualTo(rows);
        assertThat(lentBlocks).isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource({"<f4, 1", "<f8, 1", "<f4, 11", "<f8, 11", "<f8, 4001"})
    void gapsAreCountedAndFilledInTheRoomThatTheyLieIn(String type, int step) {
        double[] means = {0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7};
        double[][] expected = new double[ROWS][COLUMNS];
        long[] present = new long[COLUMNS];
        double[] sums = new double[COLUMNS];
        for (int cell = 0; cell < ROWS * COLUMNS; cell++) {
            int column = cell % COLUMNS;
            boolean gap = cell % step == 0 && column > 0;
            rows[cell / COLUMNS][column] = gap ? Double.NaN : cell;
            expected[cell / COLUMNS][column] = gap ? means[column] : cell;
            present[column] += gap ? 0 : 1;
            sums[column] += gap ? 0 : cell;
        }
        Path file = Reading.write(folder, "rows.npy", SampleFiles.npy(rows, type, false));

        try (Table table =
                        Reading.open(ReadOptions.builder().missing(Missing.MEAN).build(), file);
                BlockReader first = table.read(Share.WHOLE);
                BlockReader second = Gaps.fill(table.read(Share.WHOLE), means, row -> {})) {
            Gaps.ColumnSums found = Gaps.sums(first, room);
            assertThat(found.present()).isEqualTo(present);
            assertThat(found.sum()).isEqualTo(sums);
            assertThat(read(second)).isDeepEqualTo(expected);
        }
    }

    @Test
    void aGapStaysInItsOwnCellWhenATableIsTransposed() {
        rows[2000][3] = Double.NaN;
        Path file = Reading.write(folder, "rows.npy", SampleFiles.npy(rows));

        double[][] found =
                read(ReadOptions.builder().transpose(true).missing(Missing.DROP).build(), file);

        assertThat(found)
                .isDeepEqualTo(IntStream.range(0, COLUMNS)
                        .filter(j -> j != 3)
                        .mapToObj(j ->
                                Arrays.stream(rows).mapToDouble(row -> row[j]).toArray())
                        .toArray(double[][]::new));
    }

    private double[][] read(ReadOptions options, Path... files) {
        try (Table table = Reading.open(options, files);
                BlockReader reader = table.read(Share.WHOLE)) {
            return read(reader);
        }
    }

    private double[][] read(BlockReader reader) {
        List<double[]> found = new ArrayList<>();
        for (RowBlock block = reader.next(room); block != null; block = reader.next(room)) {
            lentBlocks += ((DenseRows) block).cells().isDirect() ? 1 : 0;
            for (int row = 0; row < block.rows(); row++) {
                found.add(new double[block.columns()]);
                block.copyRow(row, found.get(found.size() - 1));
            }
        }
        return found.toArray(double[][]::new);
    }
}
