package org.eigenpeel.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.DenseRows;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class RecodingTest {
    private static final int ROWS = 7;
    private static final int COLUMNS = 701;
    private static final int CELLS = ROWS * COLUMNS;

    /** Only the last cell is 99, and only the one before it 98. */
    private static int stored(int cell) {
        return cell < CELLS - 2 ? cell % 90 : cell - CELLS + 100;
    }

    private static DenseRows block(CellType type) {
        ByteBuffer cells = ByteBuffer.allocate(CELLS * type.bytes()).order(ByteOrder.LITTLE_ENDIAN);
        IntStream.range(0, CELLS).map(RecodingTest::stored).forEach(value -> {
            switch (type) {
                case FLOAT64 -> cells.putDouble(value);
                case FLOAT32 -> cells.putFloat((float) value);
                case INT32 -> cells.putInt(value);
                case INT16 -> cells.putShort((short) value);
                default -> cells.put((byte) value);
            }
        });
        return new DenseRows(ROWS, COLUMNS, type, cells.flip());
    }

    private static void assertCells(DenseRows block, IntToDoubleFunction meaning) {
        assertThat(Cells.widen(block))
                .isEqualTo(IntStream.range(0, CELLS)
                        .mapToDouble(cell -> cell < CELLS - 2 ? meaning.applyAsDouble(stored(cell)) : Double.NaN)
                        .toArray());
    }

    @ParameterizedTest
    @CsvSource({"UINT8, FLOAT32", "INT16, FLOAT32", "INT32, FLOAT64", "FLOAT32, FLOAT32", "FLOAT64, FLOAT64"})
    void codesBecomeGapsInTheNarrowestTypeThatIsExact(CellType type, CellType expected) {
        Recoding recoding = new Recoding(new double[] {99, 98}, 1, 0);
        DenseRows block = block(type);
        DenseRows recoded = recoding.apply(block, recoding.keeps(type) ? bytes -> block.cells() : Room.NEW_EACH_TIME);
        assertThat(recoded.type()).isEqualTo(expected);
        assertCells(recoded, value -> value);
    }

    @ParameterizedTest
    @EnumSource(CellType.class)
    void codesAreMatchedBeforeScaling(CellType type) {
        assertCells(
                new Recoding(new double[] {99, 98}, 0.1, 98).apply(block(type), Room.NEW_EACH_TIME),
                value -> value * 0.1 + 98);
    }

    @ParameterizedTest
    @EnumSource(CellType.class)
    void aBlockWithNoCodeStaysAsItIs(CellType type) {
        DenseRows block = block(type);
        assertThat(new Recoding(new double[] {-1}, 1, 0).apply(block, Room.NEW_EACH_TIME))
                .isSameAs(block);
    }
}
