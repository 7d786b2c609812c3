package org.eigenpeel.solver.linalg;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.FloatPointer;
import org.bytedeco.javacpp.Pointer;
import org.eigenpeel.solver.rows.Share;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.buffer.DataBuffer;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/**
 * A rectangle of column-major numbers in native memory, as BLAS addresses it. Kernels cut arrays into these, since an ND4J
 * view takes tens of microseconds to make, and rows are summed while ND4J is still loading. Ranges exclude their end.
 *
 * @param stride the numbers from the start of one column to the start of the next
 * @param single whether the numbers are float32 rather than float64
 */
public record Tile(long address, int rows, int columns, int stride, boolean single) {

    // Rounds ask for the same views again and again. One is only an address and a shape, so it cannot go stale.
    private static final int VIEW_BITS = 9;
    private static final AtomicReferenceArray<@Nullable View> VIEWS = new AtomicReferenceArray<>(1 << VIEW_BITS);

    private record View(Tile tile, INDArray array) {}

    /** The array's own memory, which the caller keeps alive. */
    public static Tile of(INDArray array) {
        int rows = (int) array.size(0);
        int columns = (int) array.size(1);
        boolean single = array.dataType() == DataType.FLOAT;
        if (rows == 0 || columns == 0) {
            return new Tile(0, rows, columns, Math.max(1, rows), single);
        }
        if (rows > 1 && array.stride(0) != 1) {
            throw new IllegalArgumentException("Not column-major: " + array.shapeInfoToString());
        }
        return new Tile(
                array.data().addressPointer().address(), rows, columns, columns == 1 ? rows : array.stride(1), single);
    }

    /** A direct buffer's memory, which the caller keeps alive. */
    public static Tile over(ByteBuffer direct, int rows, int columns, boolean single) {
        return new Tile(new BytePointer(direct).address(), rows, columns, Math.max(1, rows), single);
    }

    public Tile columns(int from, int to) {
        Objects.checkFromToIndex(from, to, columns);
        return new Tile(address + (long) from * stride * cellBytes(), rows, to - from, stride, single);
    }

    public Tile column(int index) {
        return columns(index, index + 1);
    }

    public Tile rows(int from, int to) {
        Objects.checkFromToIndex(from, to, rows);
        return new Tile(address + (long) from * cellBytes(), to - from, columns, stride, single);
    }

    public Tile rows(Share share) {
        return rows((int) share.from(rows), (int) share.to(rows));
    }

    /** Copies a column to the start of {@code into}. */
    public double[] read(int column, double[] into) {
        column(column).doubles().get(into, 0, Objects.checkIndex(rows, into.length + 1));
        return into;
    }

    public void read(int column, float[] into) {
        column(column).floats().get(into, 0, Objects.checkIndex(rows, into.length + 1));
    }

    public double[] read(int column) {
        return read(column, new double[rows]);
    }

    /** Fills a column from the start of {@code values}. */
    public void write(int column, double[] values) {
        column(column).doubles().put(values, 0, Objects.checkIndex(rows, values.length + 1));
    }

    public void write(int column, float[] values) {
        column(column).floats().put(values, 0, Objects.checkIndex(rows, values.length + 1));
    }

    public void set(Tile source) {
        requireLike(source, source.rows, source.columns);
        for (int j = 0; j < columns; j++) {
            Pointer.memmove(
                    new Doubles(column(j).address), new Doubles(source.column(j).address), (long) rows * cellBytes());
        }
    }

    public void clear() {
        for (int j = 0; j < columns; j++) {
            Pointer.memset(new Doubles(column(j).address), 0, (long) rows * cellBytes());
        }
    }

    /** The memory from the first number to the last, which has to be under 2 GiB. */
    public ByteBuffer bytes() {
        return new BytePointer(new Doubles(address))
                .capacity(Math.max(1, span() * cellBytes()))
                .asByteBuffer()
                .order(ByteOrder.LITTLE_ENDIAN);
    }

    /** This memory as an ND4J array, which others may share, so nobody closes or reshapes it. */
    public INDArray array() {
        int slot = (int) (((address + 31L * columns + rows) * 0x9E3779B97F4A7C15L) >>> (Long.SIZE - VIEW_BITS));
        View view = VIEWS.get(slot);
        if (view == null || !view.tile.equals(this)) {
            view = new View(this, newArray());
            VIEWS.set(slot, view);
        }
        return view.array;
    }

    private INDArray newArray() {
        return rows == 0 || columns == 0
                ? Nd4j.create(type(), new long[] {rows, columns}, 'f')
                : Nd4j.create(buffer(), new long[] {rows, columns}, new long[] {1, stride}, 0, 'f');
    }

    DataBuffer buffer() {
        Pointer memory = single ? floats() : doubles();
        return Nd4j.createBuffer(memory.capacity(span()).limit(span()), span(), type());
    }

    private DataType type() {
        return single ? DataType.FLOAT : DataType.DOUBLE;
    }

    // Native code checks nothing, and a wrong shape there would corrupt memory rather than throw.
    void requireLike(Tile operand, int rowCount, int columnCount) {
        if (rows != rowCount || columns != columnCount || single != operand.single) {
            throw new IllegalArgumentException(this + " does not match " + operand);
        }
    }

    DoublePointer doubles() {
        if (single) {
            throw new IllegalStateException(this + " holds float32");
        }
        return new Doubles(address);
    }

    FloatPointer floats() {
        if (!single) {
            throw new IllegalStateException(this + " holds float64");
        }
        return new Floats(address);
    }

    private long span() {
        return (columns - 1L) * stride + rows;
    }

    private int cellBytes() {
        return single ? Float.BYTES : Double.BYTES;
    }

    private static final class Doubles extends DoublePointer {
        Doubles(long value) {
            address = value;
        }
    }

    private static final class Floats extends FloatPointer {
        Floats(long value) {
            address = value;
        }
    }
}
