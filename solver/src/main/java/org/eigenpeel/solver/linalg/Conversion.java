package org.eigenpeel.solver.linalg;

import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.nd4j.linalg.api.buffer.DataTypeEx;
import org.nd4j.nativeblas.NativeOpsHolder;

/** Changes the type of numbers by ND4J's vectorised loops, which Java 17 would run one number at a time. */
public final class Conversion {

    private Conversion() {}

    /** Whether a block's own memory can serve as a tile of float64. */
    private static boolean isTile(RowBlock block) {
        return block instanceof DenseRows dense
                && dense.type() == CellType.FLOAT64
                && dense.cells().isDirect();
    }

    /** The block in float64, a column for each row: its own memory, which must not be changed, or else in {@code room}. */
    public static Tile tileOf(RowBlock block, Scratch room) {
        return isTile(block)
                ? Tile.over(
                        ((DenseRows) block).cells(), /* rows= */ block.columns(), /* columns= */ block.rows(), false)
                : copy(block, room.tile(/* rows= */ block.columns(), /* columns= */ block.rows(), false));
    }

    /** Writes a block's rows as the columns of a tile. */
    public static Tile copy(RowBlock block, Tile into) {
        into.requireLike(into, block.columns(), block.rows());
        if (block instanceof DenseRows dense
                && dense.cells().isDirect()
                && dense.type() != CellType.INT32
                && into.stride() == into.rows()) {
            copy(dense, into.doubles());
        } else if (block instanceof DenseRows dense
                && dense.type() == CellType.FLOAT64
                && into.stride() == into.rows()) {
            into.bytes().put(0, dense.cells(), 0, dense.cells().limit());
        } else {
            double[] row = new double[block.columns()];
            for (int i = 0; i < block.rows(); i++) {
                block.copyRow(i, row);
                into.write(i, row);
            }
        }
        return into;
    }

    private static void copy(DenseRows block, Pointer into) {
        Pointer cells = new BytePointer(block.cells());
        long count = (long) block.rows() * block.columns();
        // ND4J converts by way of float32, which would round wider cells.
        switch (block.type()) {
            case UINT8 -> convert(DataTypeEx.UINT8, cells, count, DataTypeEx.DOUBLE, into);
            case INT8 -> convert(DataTypeEx.INT8, cells, count, DataTypeEx.DOUBLE, into);
            case INT16 -> convert(DataTypeEx.INT16, cells, count, DataTypeEx.DOUBLE, into);
            case FLOAT32 -> convert(DataTypeEx.FLOAT, cells, count, DataTypeEx.DOUBLE, into);
            case FLOAT64 -> Pointer.memcpy(into, cells, block.bytes());
            case INT32 -> throw new IllegalArgumentException("Not exact in float32: " + block.type());
        }
    }

    /** Copies float32 to float64, or the other way. */
    public static void copy(Tile from, Tile into) {
        into.requireLike(into, from.rows(), from.columns());
        for (int j = 0; j < from.columns(); j++) {
            Tile source = from.column(j);
            Tile target = into.column(j);
            if (from.single()) {
                convert(DataTypeEx.FLOAT, source.floats(), from.rows(), DataTypeEx.DOUBLE, target.doubles());
            } else {
                convert(DataTypeEx.DOUBLE, source.doubles(), from.rows(), DataTypeEx.FLOAT, target.floats());
            }
        }
    }

    @SuppressWarnings("EnumOrdinal") // The native side numbers the types in this order.
    private static void convert(DataTypeEx type, Pointer from, long count, DataTypeEx newType, Pointer into) {
        NativeOpsHolder.getInstance()
                .getDeviceNativeOps()
                .convertTypes(null, type.ordinal(), from, count, newType.ordinal(), into);
    }
}
