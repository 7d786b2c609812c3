package org.eigenpeel.formats;

import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.eigenpeel.formats.sparse.SparseBuilder;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.SparseRows;

/** Bulk work on the cells of a block. */
final class Cells {
    private static final int CHUNK = 1024;

    private Cells() {}

    /** Whether no cell is NaN or infinite. */
    static boolean finite(RowBlock block) {
        if (block instanceof SparseRows sparse) {
            long carries = 0;
            for (double value : sparse.value()) {
                carries |= (Double.doubleToRawLongBits(value) & 0x7FF0000000000000L) + 0x0010000000000000L;
            }
            return carries >= 0;
        }
        DenseRows dense = (DenseRows) block;
        ByteBuffer cells = dense.cells();
        if (cells.isDirect() && addsUp(dense)) {
            return true;
        }
        return switch (dense.type()) {
            case FLOAT64 -> noFullExponent(cells, 0x7FF0000000000000L, 0x0010000000000000L);
            // Floats are taken in pairs, which may leave one over.
            case FLOAT32 ->
                noFullExponent(cells, 0x7F8000007F800000L, 0x0080000000800000L)
                        && Float.isFinite(cells.getFloat(cells.limit() - Float.BYTES));
            default -> true;
        };
    }

    /** Whether BLAS finds a finite sum of sizes, which is several times quicker than looking. Finite cells can overflow it. */
    private static boolean addsUp(DenseRows block) {
        boolean single = block.type() == CellType.FLOAT32;
        return (single || block.type() == CellType.FLOAT64)
                && Double.isFinite(
                        Blas.sumOfSizes(Tile.over(block.cells(), block.rows() * block.columns(), 1, single)));
    }

    /** Adding one to an exponent of all ones carries into the sign bit. With no branch, the loop is vectorised. */
    private static boolean noFullExponent(ByteBuffer cells, long exponents, long ones) {
        LongBuffer words = cells.asLongBuffer();
        long[] chunk = new long[CHUNK];
        long carries = 0;
        while (words.hasRemaining() && (carries & ~exponents) == 0) {
            int count = Math.min(CHUNK, words.remaining());
            words.get(chunk, 0, count);
            carries |= carries(chunk, count, exponents, ones);
        }
        return (carries & ~exponents) == 0;
    }

    private static long carries(long[] words, int count, long exponents, long ones) {
        long carries = 0;
        for (int i = 0; i < count; i++) {
            carries |= (words[i] & exponents) + ones;
        }
        return carries;
    }

    /** Calls the visitor for each cell that is NaN or infinite, row by row. */
    static void forEachNotFinite(RowBlock block, Visitor visitor) {
        if (finite(block)) {
            return;
        }
        if (block instanceof SparseRows) {
            forEach(block, (row, column, value) -> {
                if (!Double.isFinite(value)) {
                    visitor.visit(row, column, value);
                }
            });
            return;
        }
        int count = block.rows() * block.columns();
        double[] piece = new double[CHUNK];
        int[] places = new int[CHUNK];
        for (int first = 0; first < count; first += CHUNK) {
            int length = Math.min(CHUNK, count - first);
            ((DenseRows) block).copyCells(0, first, length, piece);
            for (int i = 0, found = Vectors.placesNotFinite(piece, length, places); i < found; i++) {
                int cell = first + places[i];
                visitor.visit(cell / block.columns(), cell % block.columns(), piece[places[i]]);
            }
        }
    }

    /** Calls the visitor for each cell that is stored: all of a dense block's, and the entries of a sparse one. */
    static void forEach(RowBlock block, Visitor visitor) {
        if (block instanceof SparseRows sparse) {
            for (int row = 0; row < sparse.rows(); row++) {
                for (int entry = sparse.start()[row]; entry < sparse.start()[row + 1]; entry++) {
                    visitor.visit(row, sparse.column()[entry], sparse.value()[entry]);
                }
            }
            return;
        }
        double[] values = new double[block.columns()];
        for (int row = 0; row < block.rows(); row++) {
            block.copyRow(row, values);
            for (int column = 0; column < values.length; column++) {
                visitor.visit(row, column, values[column]);
            }
        }
    }

    /** A block of the given rows alone. */
    static RowBlock rows(RowBlock block, int[] rows) {
        if (block instanceof DenseRows dense) {
            int stride = dense.columns() * dense.type().bytes();
            ByteBuffer cells = ByteBuffer.allocate(rows.length * stride);
            for (int i = 0; i < rows.length; i++) {
                cells.put(i * stride, dense.cells(), rows[i] * stride, stride);
            }
            return new DenseRows(rows.length, dense.columns(), dense.type(), cells);
        }
        SparseRows sparse = (SparseRows) block;
        int[] start = new int[rows.length + 1];
        for (int i = 0; i < rows.length; i++) {
            start[i + 1] = start[i] + sparse.start()[rows[i] + 1] - sparse.start()[rows[i]];
        }
        int[] column = new int[start[rows.length]];
        double[] value = new double[column.length];
        for (int i = 0; i < rows.length; i++) {
            System.arraycopy(sparse.column(), sparse.start()[rows[i]], column, start[i], start[i + 1] - start[i]);
            System.arraycopy(sparse.value(), sparse.start()[rows[i]], value, start[i], start[i + 1] - start[i]);
        }
        return new SparseRows(sparse.columns(), start, column, value);
    }

    /** The cells as doubles, row by row, in a new array. */
    static double[] widen(DenseRows block) {
        double[] values = new double[block.rows() * block.columns()];
        block.copyCells(0, 0, values.length, values);
        return values;
    }

    static double at(RowBlock block, int row, int column) {
        if (block instanceof SparseRows sparse) {
            int entry = Arrays.binarySearch(sparse.column(), sparse.start()[row], sparse.start()[row + 1], column);
            return entry < 0 ? 0 : sparse.value()[entry];
        }
        return ((DenseRows) block).at(row, column);
    }

    static double[] column(RowBlock block, int column) {
        double[] values = new double[block.rows()];
        for (int row = 0; row < values.length; row++) {
            values[row] = at(block, row, column);
        }
        return values;
    }

    /** What takes the given columns, in their order, from the blocks of a table of this shape. */
    static UnaryOperator<RowBlock> picker(Shape shape, int[] used) {
        int[] places = new int[shape.sparse() ? shape.columns() : 0];
        Arrays.fill(places, -1);
        for (int place = 0; places.length > 0 && place < used.length; place++) {
            places[used[place]] = place;
        }
        return block ->
                block instanceof SparseRows sparse ? pick(sparse, places, used.length) : pick((DenseRows) block, used);
    }

    private static DenseRows pick(DenseRows block, int[] used) {
        int width = block.type().bytes();
        ByteBuffer cells = ByteBuffer.allocate(block.rows() * used.length * width);
        int from = 0;
        while (from < used.length) {
            int to = from + 1;
            while (to < used.length && used[to] == used[to - 1] + 1) {
                to++;
            }
            for (int row = 0; row < block.rows(); row++) {
                int source = (row * block.columns() + used[from]) * width;
                cells.put((row * used.length + from) * width, block.cells(), source, (to - from) * width);
            }
            from = to;
        }
        return new DenseRows(block.rows(), used.length, block.type(), cells);
    }

    private static SparseRows pick(SparseRows block, int[] places, int columns) {
        SparseBuilder builder = new SparseBuilder(columns);
        for (int row = 0; row < block.rows(); row++) {
            for (int entry = block.start()[row]; entry < block.start()[row + 1]; entry++) {
                int place = places[block.column()[entry]];
                if (place >= 0) {
                    builder.add(place, block.value()[entry]);
                }
            }
            builder.endRow();
        }
        return builder.take();
    }

    /** Reads to the end, and returns the number of rows. */
    static long count(BlockReader reader) {
        long rows = 0;
        for (RowBlock block = reader.next(); block != null; block = reader.next()) {
            rows += block.rows();
        }
        return rows;
    }

    /** A number as a label: a whole one has no decimal point. */
    static String text(double value) {
        long whole = (long) value;
        return (double) whole == value ? Long.toString(whole) : Double.toString(value);
    }

    static List<String> append(List<String> texts, String last) {
        List<String> all = new ArrayList<>(texts);
        all.add(last);
        return all;
    }

    interface Visitor {
        void visit(int row, int column, double value);
    }
}
