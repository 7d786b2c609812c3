package org.eigenpeel.formats;

import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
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
        return switch (dense.type()) {
            case FLOAT64 -> noFullExponent(cells, 0x7FF0000000000000L, 0x0010000000000000L);
            // Floats are taken in pairs, which may leave one over.
            case FLOAT32 ->
                noFullExponent(cells, 0x7F8000007F800000L, 0x0080000000800000L)
                        && Float.isFinite(cells.getFloat(cells.limit() - Float.BYTES));
            default -> true;
        };
    }

    /** Adding one to an exponent of all ones carries into the sign bit. With no branch, the loop is vectorised. */
    private static boolean noFullExponent(ByteBuffer cells, long exponents, long ones) {
        LongBuffer words = cells.asLongBuffer();
        long[] chunk = new long[CHUNK];
        long carries = 0;
        while (words.hasRemaining()) {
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

    interface Visitor {
        void visit(int row, int column, double value);
    }
}
