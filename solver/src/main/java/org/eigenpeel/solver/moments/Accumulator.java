package org.eigenpeel.solver.moments;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Triangles;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.SparseRows;
import org.eigenpeel.solver.rows.WeightedRows;

/** Gathers the moments of blocks of rows, each by the quickest route for its type. One thread uses it at a time. */
public final class Accumulator implements AutoCloseable {

    private final Arena arena = new Arena();
    private final int size;
    private final Products products;
    private final Map<Kind, Sums> sums = new EnumMap<>(Kind.class);

    private enum Kind {
        DENSE,
        FLOATS,
        BYTES,
        SPARSE
    }

    /** Which products of columns are summed. */
    public enum Products {
        SQUARES,
        ALL,
        /** All, and those of dense float32 rows in float32. */
        ROUNDED
    }

    /** Takes rows of {@code size} columns. */
    public Accumulator(int size, Products products) {
        this.size = size;
        this.products = products;
    }

    public void add(WeightedRows rows) {
        boolean withScatter = products != Products.SQUARES;
        sums.computeIfAbsent(kindOf(rows, withScatter), kind -> switch (kind) {
                    case DENSE ->
                        new DenseSums(size, withScatter ? new DoubleProducts(size, arena) : new Squares(size), arena);
                    case FLOATS -> new DenseSums(size, new RoundedProducts(size, arena), arena);
                    case BYTES -> new ByteSums(size, arena);
                    case SPARSE -> new SparseSums(size, withScatter);
                })
                .add(rows);
    }

    private Kind kindOf(WeightedRows rows, boolean withScatter) {
        if (rows.block() instanceof SparseRows sparse) {
            // BLAS multiplies zeros some twenty times as fast as a loop multiplies entries.
            return withScatter && 5.0 * sparse.value().length > (double) sparse.rows() * size
                    ? Kind.DENSE
                    : Kind.SPARSE;
        }
        CellType type = ((DenseRows) rows.block()).type();
        if (products == Products.ROUNDED && type == CellType.FLOAT32) {
            return Kind.FLOATS;
        }
        return withScatter && rows.weights() == null && type.bytes() == 1 ? Kind.BYTES : Kind.DENSE;
    }

    public Moments moments() {
        return sums.values().stream().map(Sums::moments).reduce(Moments.NONE, Moments::plus);
    }

    /** The error in these rows' scatter. It comes after the last of them. */
    public Rounding rounding() {
        return sums.values().stream().map(Sums::rounding).reduce(Rounding.NONE, Rounding::plus);
    }

    /** The lower triangle of these rows' part of Σ, in the memory of the accumulators or else of {@code spare}. */
    public static Tile covariance(List<Accumulator> accumulators, Standardisation standard, Lanes lanes, Arena spare) {
        int size = standard.mean().length;
        List<Sums> parts = accumulators.stream()
                .flatMap(accumulator -> accumulator.sums.values().stream())
                .toList();
        List<TileSums> inTiles = parts.stream()
                .filter(TileSums.class::isInstance)
                .map(TileSums.class::cast)
                .toList();
        Tile[] scatters = new Tile[inTiles.size()];
        lanes.forEach(scatters.length, (index, lane) -> {
            Moments moments = inTiles.get(index).moments();
            scatters[index] = inTiles.get(index).scatter();
            Triangles.addOuter(scatters[index], moments.mass(), standard.distanceTo(moments));
        });
        Tile total = inTiles.isEmpty() ? spare.tile(size, size) : scatters[0];
        Arrays.stream(scatters).skip(1).forEach(scatter -> Triangles.add(total, scatter));
        for (Sums part : parts) {
            if (part instanceof SparseSums sparse) {
                Moments moments = sparse.moments();
                sparse.addScatter(total, lanes);
                Triangles.addOuter(total, moments.mass(), standard.distanceTo(moments));
            }
        }
        return standardised(total, standard);
    }

    private static Tile standardised(Tile total, Standardisation standard) {
        int size = total.rows();
        double[] weight = standard.weight();
        if (Arrays.equals(weight, Vectors.ones(size))) {
            Triangles.scale(total, 1 / standard.divisor());
            return total;
        }
        double[] column = new double[size];
        for (int j = 0; j < size; j++) {
            Tile lower = total.column(j).rows(j, size);
            lower.read(0, column);
            double factor = weight[j] / standard.divisor();
            for (int i = 0; i < size - j; i++) {
                column[i] = column[i] * factor * weight[j + i];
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
