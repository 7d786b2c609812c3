package org.eigenpeel.solver.operator;

import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.eigenpeel.solver.Operator;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Matrix;
import org.eigenpeel.solver.rows.Blocks;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.SparseRows;

/** Σ given by its own rows, dense or sparse. With only a share of the rows, the product is zero in all the others. */
public final class MatrixOperator implements Operator {
    private final int size;
    private final Blocks blocks;
    private final Lanes lanes;
    private final Multiplier multiplier = new Multiplier();
    private final Lane[] work;

    public MatrixOperator(int size, Blocks blocks, Lanes lanes, Arena arena) {
        this.size = size;
        this.blocks = blocks;
        this.lanes = lanes;
        work = new Lane[Math.max(1, Math.min(lanes.count(), blocks.count()))];
        Arrays.setAll(work, lane -> new Lane(arena));
        arena.onClose(multiplier::close);
    }

    /** The matrix whose lower triangle is packed by columns in {@code packed}. */
    public static MatrixOperator ofPacked(int size, double[] packed, Lanes lanes, Arena arena) {
        int blockRows = Math.min(DenseRows.blockRows(size), (size + lanes.count() - 1) / lanes.count());
        List<DenseRows> blocks = new ArrayList<>();
        double[] row = new double[size];
        for (int from = 0; from < size; from += blockRows) {
            int count = Math.min(blockRows, size - from);
            ByteBuffer cells = arena.bytes(count * size * Double.BYTES);
            DoubleBuffer doubles = cells.asDoubleBuffer();
            for (int i = from; i < from + count; i++) {
                int at = i;
                for (int j = 0; j < i; j++) {
                    row[j] = packed[at];
                    at += size - j - 1;
                }
                System.arraycopy(packed, at, row, i, size - i);
                doubles.put(row);
            }
            blocks.add(new DenseRows(count, size, CellType.FLOAT64, cells));
        }
        return new MatrixOperator(size, Blocks.of(blocks), lanes, arena);
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public synchronized void multiply(Matrix x, Matrix out) {
        out.clear();
        multiplier.set(x);
        // Each row of the product comes from one block, so it does not matter which lane takes which.
        AtomicInteger next = new AtomicInteger();
        lanes.run(work.length, lane -> {
            for (int index = next.getAndIncrement(); index < blocks.count(); index = next.getAndIncrement()) {
                lanes.checkCancelled();
                RowBlock block = blocks.block(index, lane);
                int first = (int) blocks.firstRow(index);
                work[lane].multiply(block, out.rows(first, first + block.rows()));
            }
        });
    }

    private final class Lane {
        private final Widener widener = new Widener();
        private final Scratch scores = new Scratch();
        private final Strips products = new Strips();

        Lane(Arena arena) {
            arena.onClose(widener::close);
            arena.onClose(scores::close);
        }

        void multiply(RowBlock block, Matrix out) {
            if (block instanceof DenseRows dense) {
                Matrix transposed = scores.of(/* rows= */ out.columns(), /* columns= */ out.rows());
                ThinProducts.scores(transposed, multiplier.transposed(), widener.transposeOf(dense, null));
                out.setTransposed(transposed);
                return;
            }
            SparseRows sparse = (SparseRows) block;
            Strips vectors = multiplier.strips();
            products.clear(out.rows(), out.columns());
            for (int i = 0; i < sparse.rows(); i++) {
                vectors.gather(sparse.column(), sparse.value(), sparse.start()[i], sparse.start()[i + 1], products, i);
            }
            products.addTo(out);
        }
    }
}
