package org.eigenpeel.data.binary;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import org.bytedeco.javacpp.BytePointer;
import org.eigenpeel.data.BlockReader;
import org.eigenpeel.data.Table;
import org.eigenpeel.data.format.CountingReader;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.Share;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.memory.MemoryWorkspace;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.indexing.INDArrayIndex;
import org.nd4j.linalg.indexing.NDArrayIndex;

/**
 * A caller's ND4J array. Where its memory already is rows of cells, blocks are views of that memory, so the table must
 * stay reachable for as long as they are in use. Any other array is copied a block at a time.
 */
public final class NdArrayTable implements Table {
    private final INDArray array;
    private final DataType copiedAs;
    private final Element element;
    private final Shape shape;
    private final boolean inPlace;

    public NdArrayTable(INDArray array) {
        if (array.wasClosed()) {
            throw new BadInputException("The array has been closed.");
        }
        if (array.isEmpty() || array.rank() == 0) {
            throw new BadInputException("The array has no rows.");
        }
        if (!array.dataType().isNumerical() && array.dataType() != DataType.BOOL) {
            throw new BadInputException("The array holds " + array.dataType() + ", not numbers.");
        }
        this.array = array;
        element = switch (array.dataType()) {
            case UBYTE, BOOL -> Element.UINT8;
            case BYTE -> Element.INT8;
            case SHORT -> Element.INT16;
            case INT -> Element.INT32;
            case FLOAT, HALF, BFLOAT16 -> Element.FLOAT32;
            default -> Element.FLOAT64;
        };
        copiedAs = switch (element) {
            case FLOAT32 -> DataType.FLOAT;
            case FLOAT64 -> DataType.DOUBLE;
            default -> array.dataType();
        };
        List<Long> dimensions = Arrays.stream(array.shape()).boxed().toList();
        shape = new ArrayLayout(0, element, ByteOrder.LITTLE_ENDIAN, dimensions, false).shape(name());
        inPlace = copiedAs == array.dataType() && rowMajor(array);
    }

    private static boolean rowMajor(INDArray array) {
        long expected = 1;
        for (int axis = array.rank() - 1; axis >= 0; axis--) {
            if (array.size(axis) > 1 && array.stride()[axis] != expected) {
                return false;
            }
            expected *= array.size(axis);
        }
        return true;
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
        int columns = shape.columns();
        long rowBytes = (long) columns * element.bytes();
        return new CountingReader(name(), share.from(shape.rows()), share.to(shape.rows())) {
            @Override
            protected RowBlock read(long first, long left) {
                int rows = (int) Math.min(left, DenseRows.blockRows(columns));
                ByteBuffer cells = inPlace
                        ? view(array, first * rowBytes, rows * rowBytes)
                        : copy(first, rows, (int) (rows * rowBytes));
                return new DenseRows(rows, columns, element.cellType(), cells);
            }
        };
    }

    private ByteBuffer copy(long first, int rows, int bytes) {
        INDArrayIndex[] index = new INDArrayIndex[array.rank()];
        Arrays.setAll(index, axis -> axis == 0 ? NDArrayIndex.interval(first, first + rows) : NDArrayIndex.all());
        INDArray piece = array.get(index);
        try (MemoryWorkspace outside = Nd4j.getMemoryManager().scopeOutOfWorkspaces();
                INDArray packed = Nd4j.createUninitialized(copiedAs, piece.shape(), 'c')) {
            packed.assign(piece);
            return ByteBuffer.allocate(bytes).put(view(packed, 0, bytes)).flip();
        }
    }

    /** A buffer cannot span more than 2 GiB, so each one is made from its own address. */
    private static ByteBuffer view(INDArray of, long offset, long bytes) {
        return new Span(of.data().addressPointer().address() + offset, bytes).asByteBuffer();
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
