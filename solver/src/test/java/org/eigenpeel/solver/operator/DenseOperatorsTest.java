package org.eigenpeel.solver.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eigenpeel.solver.Operator;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Conversion;
import org.eigenpeel.solver.linalg.Cores;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Natives;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.moments.Standardisation;
import org.eigenpeel.solver.rows.Blocks;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.ColumnBlocks;
import org.eigenpeel.solver.rows.ColumnReader;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.WeightedRows;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.nd4j.linalg.api.ndarray.INDArray;

/** Products with dense cells of every type against plain loops over the standardised rows, on more rows than a tile has. */
class DenseOperatorsTest {
    private static final int ROWS = 601;
    private static final int COLUMNS = 77;
    private static final int[] WIDTHS = {1, 3, 7, 11};

    private final Natives natives = Natives.hold();
    private final Lanes lanes = new Lanes(new Cores(2));
    private final Arena arena = new Arena();
    private final Random random = new Random(1);

    /** Cells lie within 3 of the {@code offset}. */
    record Case(CellType type, double offset, boolean weighted, boolean direct) {}

    static Stream<Case> cases() {
        List<Case> cases = new ArrayList<>();
        for (CellType type : CellType.values()) {
            double far =
                    switch (type) {
                        case UINT8 -> 250;
                        case INT8 -> -120;
                        case INT16 -> -32_000;
                        case INT32 -> 2e9;
                        case FLOAT32 -> 1e6;
                        case FLOAT64 -> 1e14;
                    };
            cases.add(new Case(type, type == CellType.UINT8 ? 3 : 0, false, true));
            cases.add(new Case(type, far, false, true));
            cases.add(new Case(type, type == CellType.UINT8 ? 3 : 0, true, false));
            cases.add(new Case(type, far, true, true));
        }
        return cases.stream();
    }

    @BeforeEach
    void load() {
        natives.awaitAll();
    }

    @AfterEach
    void close() {
        arena.close();
        lanes.close();
        natives.close();
    }

    @ParameterizedTest
    @MethodSource("cases")
    void rowsGiveTheirCovarianceTimesTheVectors(Case given) {
        Rows rows = new Rows(given, false);
        WeightedRows all = new WeightedRows(rows.cells, rows.weights);
        RowOperator operator = RowOperator.of(COLUMNS, false, lanes, arena)
                .use(Blocks.of(List.of(all.slice(0, 1), all.slice(1, 550), all.slice(550, ROWS))), rows.standard, 64);
        double[][] covariance = times(transposed(rows.standardised), rows.standardised);
        check(operator::multiply, covariance, false);
        check(operator::multiply, covariance, true);
    }

    @ParameterizedTest
    @MethodSource("cases")
    void columnsGiveBothFactorsWhetherOrNotTheyAreHeld(Case given) {
        boolean gaps = given.type == CellType.FLOAT32 || given.type == CellType.FLOAT64;
        Rows rows = new Rows(given, gaps);
        double[][] gram = times(rows.standardised, transposed(rows.standardised));
        for (int way = 0; way < 4; way++) {
            long budget = way % 2 == 0 ? 0 : Long.MAX_VALUE;
            ColumnBlocks blocks = new ColumnBlocks(
                    way < 2 ? rows : new ByColumns(rows.cells), rows.weights, 0, COLUMNS, budget, lanes, arena);
            blocks.readAndKeep(0, 0);
            if (gaps) {
                blocks.fillWith(0, rows.standard.mean());
            }
            double[][] columns = transposed(rows.standardised);
            for (int j = 0; blocks.held(0) != null && given.type == CellType.FLOAT64 && j < COLUMNS; j++) {
                Tile.over(blocks.held(0).cells(), ROWS, COLUMNS, false)
                        .write(j, Vectors.times(1 / rows.standard.cellFactor(64), columns[j]));
            }
            ShortSide operator = new ColumnOperator(blocks, rows.standard, 64, lanes, arena);
            check(operator::multiply, gram, false);
            check(operator::multiply, gram, true);
            check(operator::scores, rows.standardised, false);
            check(operator::combineRows, transposed(rows.standardised), false);
        }
    }

    @ParameterizedTest
    @EnumSource(CellType.class)
    void aMatrixIsAveragedWithItsTranspose(CellType type) {
        DenseRows cells = new Rows(new Case(type, 5, false, true), false).cells.slice(0, COLUMNS);
        Operator operator = Matrix.of(
                        COLUMNS, Blocks.of(List.of(new WeightedRows(cells, null))), false, false, -8, lanes, arena)
                .averagedWithTranspose();
        double[][] average = new double[COLUMNS][COLUMNS];
        for (int i = 0; i < COLUMNS; i++) {
            for (int j = 0; j < COLUMNS; j++) {
                average[i][j] = (cells.at(i, j) + cells.at(j, i)) / -16;
            }
        }
        check(operator::multiply, average, false);
        check(operator::multiply, average, true);
    }

    @ParameterizedTest
    @CsvSource({"FLOAT64, true", "FLOAT32, true", "INT16, true", "FLOAT64, false"})
    void aLargeMatrixIsMultipliedByOneTriangleOnlyIfItIsMirrored(CellType type, boolean mirrored) {
        int size = Matrix.LEAST_TRIANGLE + 3;
        double[][] matrix = new double[size][size];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                matrix[i][j] = random.nextInt(-9, 10);
                matrix[j][i] = mirrored ? matrix[i][j] : random.nextInt(-9, 10);
            }
        }
        ByteBuffer bytes = arena.bytes(size * size * type.bytes());
        Arrays.stream(matrix).flatMapToDouble(Arrays::stream).forEach(cell -> {
            switch (type) {
                case FLOAT64 -> bytes.putDouble(-8 * cell);
                case FLOAT32 -> bytes.putFloat((float) (-8 * cell));
                default -> bytes.putShort((short) (-8 * cell));
            }
        });
        WeightedRows all = new WeightedRows(new DenseRows(size, size, type, bytes.flip()), null);
        Blocks blocks = Blocks.of(List.of(all.slice(0, 1), all.slice(1, 900), all.slice(900, size)));
        check(Matrix.of(size, blocks, false, mirrored, -8, lanes, arena)::multiply, matrix, false);
    }

    private void check(BiConsumer<INDArray, INDArray> product, double[][] matrix, boolean single) {
        for (int width : WIDTHS) {
            Tile x = arena.tile(matrix[0].length, width);
            Tile found = arena.tile(matrix.length, width);
            IntStream.range(0, width).forEach(k -> x.write(k, Vectors.random(2, k, x.rows())));
            if (single) {
                Tile narrow = arena.tile(x.rows(), width, true);
                Tile result = arena.tile(found.rows(), width, true);
                Conversion.copy(x, narrow);
                product.accept(narrow.array(), result.array());
                Conversion.copy(result, found);
            } else {
                product.accept(x.array(), found.array());
            }
            for (int k = 0; k < width; k++) {
                double[] vector = x.read(k);
                double[] expected = Arrays.stream(matrix)
                        .mapToDouble(row -> Vectors.dot(row, vector))
                        .toArray();
                assertThat(found.read(k))
                        .containsExactly(expected, within((single ? 1e-6 : 1e-13) * Vectors.norm(expected)));
            }
        }
    }

    private static double[][] transposed(double[][] matrix) {
        return IntStream.range(0, matrix[0].length)
                .mapToObj(j -> Arrays.stream(matrix).mapToDouble(row -> row[j]).toArray())
                .toArray(double[][]::new);
    }

    private static double[][] times(double[][] a, double[][] b) {
        double[][] columns = transposed(b);
        return Arrays.stream(a)
                .map(row -> Arrays.stream(columns)
                        .mapToDouble(column -> Vectors.dot(row, column))
                        .toArray())
                .toArray(double[][]::new);
    }

    private record ByColumns(DenseRows cells) implements ColumnReader {
        @Override
        public int rows() {
            return ROWS;
        }

        @Override
        public boolean transposed() {
            return true;
        }

        @Override
        public DenseRows read(int from, int to, ByteBuffer scratch) {
            ByteBuffer columns = scratch.slice(0, cells.cells().limit()).order(ByteOrder.LITTLE_ENDIAN);
            for (int at = 0; at < ROWS * COLUMNS; at++) {
                Rows.put(columns, cells.type(), cells.at(at % ROWS, at / ROWS));
            }
            return new DenseRows(COLUMNS, ROWS, cells.type(), columns.flip());
        }
    }

    private final class Rows implements ColumnReader {
        final DenseRows cells;
        final double[] weights;
        final Standardisation standard;
        final double[][] standardised = new double[ROWS][COLUMNS];

        Rows(Case given, boolean gaps) {
            int bytes = ROWS * COLUMNS * given.type.bytes();
            ByteBuffer buffer = given.direct
                    ? arena.bytes(bytes)
                    : ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
            for (int at = 0; at < ROWS * COLUMNS; at++) {
                put(buffer, given.type, gaps && at % 101 == 0 ? Double.NaN : given.offset + random.nextDouble(-3, 3));
            }
            cells = new DenseRows(ROWS, COLUMNS, given.type, buffer.flip());
            weights = given.weighted ? random.doubles(ROWS, 0.5, 2).toArray() : null;
            double[] mean = random.doubles(COLUMNS, given.offset - 0.02, given.offset + 0.02)
                    .toArray();
            double[] rest = Arrays.stream(mean).map(each -> Math.ulp(each) / 3).toArray();
            double[] weight = random.doubles(COLUMNS, 0.1, 1).toArray();
            weight[5] = 0;
            standard = new Standardisation(ROWS, ROWS - 1, mean, rest, weight, new boolean[COLUMNS], 64);
            for (int i = 0; i < ROWS; i++) {
                double factor = Math.sqrt((given.weighted ? weights[i] : 1) / (ROWS - 1) / 64);
                for (int j = 0; j < COLUMNS; j++) {
                    double deviation = Double.isNaN(cells.at(i, j)) ? 0 : cells.at(i, j) - mean[j];
                    standardised[i][j] = (deviation - rest[j]) * weight[j] * factor;
                }
            }
        }

        private static void put(ByteBuffer buffer, CellType type, double value) {
            switch (type) {
                case UINT8, INT8 -> buffer.put((byte) (int) value);
                case INT16 -> buffer.putShort((short) value);
                case INT32 -> buffer.putInt((int) value);
                case FLOAT32 -> buffer.putFloat((float) value);
                case FLOAT64 -> buffer.putDouble(value);
            }
        }

        @Override
        public int rows() {
            return ROWS;
        }

        @Override
        public boolean transposed() {
            return false;
        }

        @Override
        public DenseRows read(int from, int to, ByteBuffer scratch) {
            return cells;
        }
    }
}
