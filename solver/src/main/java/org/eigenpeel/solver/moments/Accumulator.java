package org.eigenpeel.solver.moments;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Triangles;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.SparseRows;
import org.eigenpeel.solver.rows.WeightedRows;

/** Gathers the moments of blocks of rows, each by the quickest exact route for its type. One thread uses it at a time. */
public final class Accumulator implements AutoCloseable {

    private final Arena arena = new Arena();
    private final int size;
    private final boolean withScatter;
    private final Map<Kind, Sums> sums = new EnumMap<>(Kind.class);

    private enum Kind {
        DENSE,
        BYTES,
        SPARSE
    }

    /** Takes rows of {@code size} columns; {@code withScatter} asks for all d² products, not just the squares. */
    public Accumulator(int size, boolean withScatter) {
        this.size = size;
        this.withScatter = withScatter;
    }

    public void add(WeightedRows rows) {
        sums.computeIfAbsent(kindOf(rows), kind -> switch (kind) {
                    case DENSE -> new DenseSums(size, withScatter, arena);
                    case BYTES -> new ByteSums(size, arena);
                    case SPARSE -> new SparseSums(size, withScatter, arena);
                })
                .add(rows);
    }

    private Kind kindOf(WeightedRows rows) {
        if (rows.block() instanceof SparseRows sparse) {
            // BLAS multiplies zeros some twenty times as fast as a loop multiplies entries.
            return withScatter && 5.0 * sparse.value().length > (double) sparse.rows() * size
                    ? Kind.DENSE
                    : Kind.SPARSE;
        }
        return withScatter
                        && rows.weights() == null
                        && ((DenseRows) rows.block()).type().bytes() == 1
                ? Kind.BYTES
                : Kind.DENSE;
    }

    public Moments moments() {
        return sums.values().stream().map(Sums::moments).reduce(Moments.NONE, Moments::plus);
    }

    /** The lower triangle of these rows' part of Σ, in the memory of the accumulators or else of {@code spare}. */
    public static Tile covariance(List<Accumulator> accumulators, Standardisation standard, Arena spare) {
        int size = standard.mean().length;
        Tile total = null;
        for (Sums part : accumulators.stream()
                .flatMap(accumulator -> accumulator.sums.values().stream())
                .toList()) {
            Moments moments = part.moments();
            Tile scatter = part.scatter();
            if (total == null) {
                total = scatter;
            } else {
                Triangles.add(total, scatter);
            }
            Sums.addOuter(total, moments.mass(), standard.distanceTo(moments));
        }
        total = total == null ? spare.tile(size, size) : total;
        double[] column = new double[size];
        for (int j = 0; j < size; j++) {
            Tile lower = total.column(j).rows(j, size);
            lower.read(0, column);
            double factor = standard.weight()[j] / standard.divisor();
            for (int i = 0; i < size - j; i++) {
                column[i] = column[i] * factor * standard.weight()[j + i];
            }
            lower.write(0, column);
        }
        return total;
    }

    @Override
    public void close() {
        arena.close();
    }
}
