package org.eigenpeel.formats.binary;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import org.bytedeco.javacpp.BytePointer;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.Room;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.source.CountingReader;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.Share;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * A caller's ND4J array. Where its memory already is rows of cells, blocks are views of that memory, so the table must
 * stay reachable for as long as they are in use. Any other array is copied a block at a time, by its strides: ND4J's own
 * slicing of a view can come back empty.
 */
public final class NdArrayTable implements Table {
    /** A buffer cannot span 2 GiB, so a strided array is seen through windows of 1 GiB. */
    private static final int WINDOW_BITS = 30;

    private static final int TILE = 32;

    private final INDArray array;
    private final Element element;
    private final Shape shape;

    public NdArrayTable(INDArray array) {
        this.array = array;
        checkOpen();
        if (array.isEmpty() || array.rank() == 0) {
            throw new BadInputException("The array has no rows.");
        }
        if (Arrays.stream(array.stride()).anyMatch(stride -> stride < 0)) {
            throw new BadInputException("The array is a view that runs backwards. Pass its dup().");
        }
        element = switch (array.dataType()) {
            case UBYTE, BOOL -> Element.UINT8;
            case BYTE -> Element.INT8;
            case SHORT -> Element.INT16;
            case UINT16 -> Element.UINT16;
            case INT -> Element.INT32;
            case UINT32 -> Element.UINT32;
            case LONG -> Element.INT64;
            case UINT64 -> Element.UINT64;
            case HALF -> Element.FLOAT16;
            case BFLOAT16 -> Element.BFLOAT16;
            case FLOAT -> Element.FLOAT32;
            case DOUBLE -> Element.FLOAT64;
            default -> throw new BadInputException("The array holds " + array.dataType() + ", not numbers.");
        };
        List<Long> dimensions = Arrays.stream(array.shape()).boxed().toList();
        shape = new ArrayLayout(0, element, ByteOrder.nativeOrder(), dimensions, false).shape(name());
    }

    private void checkOpen() {
        if (array.wasClosed()) {
            throw new BadInputException("The array has been closed.");
        }
    }

    @Override
    public String name() {
        return "the array";
    }

    @Override
    public Shape shape() {
        return shape;
    }

    @Override
    public boolean splittable() {
        return true;
    }

    @Override
    public BlockReader read(Share share) {
        checkOpen();
        return new Reader(share);
    }

    private final class Reader extends CountingReader {
        private final long address = array.data().addressPointer().address();
        private final int width = element.bytes();
        private final long rowStride = array.stride()[0] * width;

        /** The bytes from a row's start to each of its cells. */
        private final long[] offsets = new long[shape.columns()];

        private final ByteBuffer[] windows;
        private final boolean inPlace;

        Reader(Share share) {
            super(NdArrayTable.this.name(), share.from(shape.rows()), share.to(shape.rows()));
            long[] sizes = array.shape();
            long[] strides = array.stride();
            boolean packed = shape.rows() == 1 || rowStride == (long) offsets.length * width;
            for (int column = 0; column < offsets.length; column++) {
                long rest = column;
                for (int axis = sizes.length - 1; axis > 0; axis--) {
                    offsets[column] += rest % sizes[axis] * strides[axis] * width;
                    rest /= sizes[axis];
                }
                packed &= offsets[column] == (long) column * width;
            }
            inPlace = packed && element.verbatim(ByteOrder.nativeOrder());
            long extent = (shape.rows() - 1) * rowStride + offsets[offsets.length - 1] + width;
            windows = new ByteBuffer[(int) ((extent - 1) >> WINDOW_BITS) + 1];
            for (int i = 0; i < windows.length; i++) {
                long start = (long) i << WINDOW_BITS;
                windows[i] = view(start, Math.min(1L << WINDOW_BITS, extent - start));
            }
        }

        @Override
        protected RowBlock read(long first, long left, Room room) {
            checkOpen();
            int rows = (int) Math.min(left, DenseRows.blockRows(offsets.length));
            int bytes = rows * offsets.length * width;
            if (inPlace) {
                return new DenseRows(rows, offsets.length, element.cellType(), view(first * rowStride, bytes));
            }
            byte[] stored = new byte[bytes];
            ByteBuffer out = ByteBuffer.wrap(stored).order(ByteOrder.nativeOrder());
            for (int column = 0; column < offsets.length; column += TILE) {
                gather(out, first, rows, column, Math.min(offsets.length, column + TILE));
            }
            return new DenseRows(
                    rows,
                    offsets.length,
                    element.cellType(),
                    element.toCells(stored, rows * offsets.length, out.order()));
        }

        private void gather(ByteBuffer out, long first, int rows, int from, int to) {
            for (int row = 0; row < rows; row++) {
                for (int column = from; column < to; column++) {
                    long at = (first + row) * rowStride + offsets[column];
                    ByteBuffer window = windows[(int) (at >> WINDOW_BITS)];
                    element.copy(
                            window,
                            (int) (at & ((1 << WINDOW_BITS) - 1)),
                            out,
                            (row * offsets.length + column) * width);
                }
            }
        }

        private ByteBuffer view(long offset, long bytes) {
            return new Span(address + offset, bytes)
                    .asByteBuffer()
                    .asReadOnlyBuffer()
                    .order(ByteOrder.nativeOrder());
        }
    }

    /** Memory that belongs to someone else. */
    private static final class Span extends BytePointer {
        Span(long start, long bytes) {
            address = start;
            limit = bytes;
            capacity = bytes;
        }
    }
}
