package org.eigenpeel.solver.moments;

import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.SparseRows;
import org.jspecify.annotations.Nullable;

/** Gathers the moments of blocks of rows, each by the quickest exact route for its type. One thread uses it at a time. */
public final class Accumulator implements AutoCloseable {
    private final Arena arena = new Arena();
    private final int size;
    private final boolean withScatter;
    private @Nullable DenseSums dense;
    private @Nullable ByteScatter bytes;
    private @Nullable SparseSums sparse;

    /** Takes rows of {@code size} columns; {@code withScatter} asks for all d² products, not just the squares. */
    public Accumulator(int size, boolean withScatter) {
        this.size = size;
        this.withScatter = withScatter;
    }

    public void add(RowBlock block) {
        if (withScatter && block instanceof DenseRows rows && rows.type().bytes() == 1) {
            if (bytes == null) {
                bytes = new ByteScatter(size, arena);
            }
            bytes.add(rows);
        } else if (!withScatter && block instanceof SparseRows rows) {
            if (sparse == null) {
                sparse = new SparseSums(size);
            }
            sparse.add(rows);
        } else {
            if (dense == null) {
                dense = new DenseSums(size, withScatter, arena);
            }
            dense.add(block);
        }
    }

    public Moments moments() {
        return (dense == null ? Moments.NONE : dense.moments())
                .plus(bytes == null ? Moments.NONE : bytes.moments())
                .plus(sparse == null ? Moments.NONE : sparse.moments());
    }

    @Override
    public void close() {
        arena.close();
    }
}
