package org.eigenpeel.solver.linalg;

import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.Objects;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.Pointer;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.RowRuns;
import org.nd4j.linalg.api.buffer.DataTypeEx;
import org.nd4j.nativeblas.NativeOps;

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

    /** Writes a block's rows as the columns of a tile, which may be the block's own memory. */
    public static Tile copy(RowBlock block, Tile into) {
        into.requireLike(into, block.columns(), block.rows());
        int run = into.stride() == into.rows() ? block.rows() : 1;
        if (block instanceof DenseRows dense && isNative(dense)) {
            copyColumns(dense, 0, into);
        } else if (block instanceof DenseRows dense && dense.type() == CellType.FLOAT64) {
            DoubleBuffer cells = dense.cells().asDoubleBuffer();
            DoubleBuffer out = into.bytes().asDoubleBuffer();
            for (int i = 0; i < block.rows(); i += run) {
                out.put(i * into.stride(), cells, i * block.columns(), run * block.columns());
            }
        } else {
            RowRuns runs = new RowRuns(block);
            DoubleBuffer out = into.bytes().asDoubleBuffer();
            double[] row = new double[block.columns()];
            for (int i = 0; i < block.rows(); i++) {
                runs.copyNext(row);
                out.put(i * into.stride(), row);
            }
        }
        return into;
    }

    /** Whether {@link #copyColumns} takes the block. */
    public static boolean isNative(DenseRows block) {
        return block.cells().isDirect() && block.type() != CellType.INT32;
    }

    /** Writes a block's rows, from their column {@code first} on, as the columns of a tile of float64. */
    public static Tile copyColumns(DenseRows block, int first, Tile into) {
        Objects.checkFromIndexSize(first, into.rows(), block.columns());
        into.requireLike(into, into.rows(), block.rows());
        int run = into.stride() == into.rows() && into.rows() == block.columns() ? block.rows() : 1;
        Pointer cells = new BytePointer(block.cells());
        for (int i = 0; i < block.rows(); i += run) {
            cells.position(((long) i * block.columns() + first) * block.type().bytes());
            copy(block.type(), cells, (long) run * into.rows(), into.column(i).doubles());
        }
        return into;
    }

    private static void copy(CellType type, Pointer cells, long count, Pointer into) {
        // ND4J converts by way of float32, which would round wider cells.
        switch (type) {
            case UINT8 -> convert(DataTypeEx.UINT8, cells, count, DataTypeEx.DOUBLE, into);
            case INT8 -> convert(DataTypeEx.INT8, cells, count, DataTypeEx.DOUBLE, into);
            case INT16 -> convert(DataTypeEx.INT16, cells, count, DataTypeEx.DOUBLE, into);
            case FLOAT32 -> convert(DataTypeEx.FLOAT, cells, count, DataTypeEx.DOUBLE, into);
            case FLOAT64 -> Pointer.memmove(into, cells, count * Double.BYTES);
            case INT32 -> throw new IllegalArgumentException("Not exact in float32: " + type);
        }
    }

    /**
     * Writes rows of bytes, from their column {@code first} on, as the columns of a tile of float32. Those on the heap pass
     * through {@code room}.
     */
    public static void copyBytes(DenseRows block, int first, Tile into, Scratch room) {
        Objects.checkFromIndexSize(first, into.rows(), block.columns());
        into.requireLike(into, into.rows(), block.rows());
        ByteBuffer bytes = block.cells();
        ByteBuffer direct = bytes.isDirect() ? bytes : room.bytes(bytes.limit()).put(0, bytes, 0, bytes.limit());
        DataTypeEx type = block.type() == CellType.UINT8 ? DataTypeEx.UINT8 : DataTypeEx.INT8;
        Pointer cells = new BytePointer(direct);
        Pointer floats = new BytePointer(into.floats());
        for (int i = 0; i < block.rows(); i++) {
            convert(
                    type,
                    cells.position((long) i * block.columns() + first),
                    into.rows(),
                    DataTypeEx.FLOAT,
                    floats.position((long) i * into.stride() * Float.BYTES));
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

    /** From float32. ND4J takes any pointer's position in bytes. */
    static void widen(BytePointer from, int count, DoublePointer into) {
        convert(DataTypeEx.FLOAT, from, count, DataTypeEx.DOUBLE, into);
    }

    @SuppressWarnings("EnumOrdinal") // The native side numbers the types in this order.
    private static void convert(DataTypeEx type, Pointer from, long count, DataTypeEx newType, Pointer into) {
        Loaded.OPS.convertTypes(null, type.ordinal(), from, count, newType.ordinal(), into);
    }

    /** The first rows may come while ND4J is still loading. */
    private static final class Loaded {
        static final NativeOps OPS = Natives.nd4jOps();
    }
}
