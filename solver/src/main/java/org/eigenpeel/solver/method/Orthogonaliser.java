package org.eigenpeel.solver.method;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Columns;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Lapack;
import org.eigenpeel.solver.linalg.TallProducts;
import org.eigenpeel.solver.linalg.Tile;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;

/** Turns new directions into orthonormal columns at right angles to a basis, dropping those that add nothing. */
final class Orthogonaliser {

    // A direction whose eigenvalue in the Gram matrix is below this is rounding error, and would turn into NaN.
    private static final double DEPENDENT = 1e-14;
    // What a projection leaves of a unit vector that was in the basis already.
    private static final double ROUNDING = 4 * Math.ulp(1.0);
    private static final double HARMLESS_GROWTH = 8;
    private static final int MOST_PASSES = 4;

    private final Lanes lanes;
    private final TallProducts tall;
    private final Deflation deflation;
    private final @Nullable INDArray locked;

    Orthogonaliser(Lanes lanes) {
        this(lanes, new Deflation(new TallProducts(lanes)), null);
    }

    /** One that also deflates the directions by the {@code locked} estimates, so that nothing of these is left in them. */
    Orthogonaliser(Lanes lanes, Deflation deflation, @Nullable INDArray locked) {
        this.lanes = lanes;
        this.deflation = deflation;
        this.locked = locked;
        tall = new TallProducts(lanes);
    }

    /** Works in place, and returns how many leading columns of {@code directions} hold the result. */
    int against(Tile basis, Tile directions) {
        int count = directions.columns();
        int known = basis.columns() + (locked == null ? 0 : Columns.count(locked));
        int room = basis.rows() - known;
        // How much the steps since the last projection have magnified its rounding errors.
        double growth = Double.POSITIVE_INFINITY;
        for (int pass = 1; pass <= MOST_PASSES && count > 0; pass++) {
            try (Arena arena = new Arena()) {
                Tile block = directions.columns(0, count);
                double[] removed = new double[count];
                if (growth > HARMLESS_GROWTH) {
                    growth = 1;
                    project(basis, block, removed, arena);
                }
                Tile gram = arena.tile(count, count);
                tall.square(gram, block);
                double[] scales = new double[count];
                double shrinkage = normalise(gram, removed, scales);
                double[] sizes = Lapack.eigen(gram, lanes);
                int from = Math.max(0, count - room);
                while (from < count && sizes[from] < DEPENDENT) {
                    from++;
                }
                if (from == count) {
                    return 0;
                }
                rescale(gram, scales, j -> 1 / Math.sqrt(Math.max(DEPENDENT, sizes[j])));
                tall.rotate(block, gram.columns(from, count));
                count -= from;
                growth *= known == 0 ? 0 : shrinkage / Math.sqrt(sizes[from]);
                if (growth <= HARMLESS_GROWTH && sizes[from] * HARMLESS_GROWTH >= 1) {
                    break;
                }
            }
        }
        return count;
    }

    /** Takes the basis out of each column, and notes the squared length that this removes. */
    private void project(Tile basis, Tile block, double[] removed, Arena arena) {
        if (locked != null && Columns.count(locked) > 0) {
            double[] whole = new double[Columns.count(locked)];
            Arrays.fill(whole, 1);
            INDArray overlaps = arena.array(removed.length, whole.length);
            INDArray x = block.array();
            deflation.deflate(x, x, locked, whole, overlaps);
            addSquares(Tile.of(overlaps), removed);
        }
        if (basis.columns() > 0) {
            Tile overlaps = arena.tile(removed.length, basis.columns());
            tall.inner(overlaps, block, basis);
            tall.subtract(block, basis, overlaps);
            addSquares(overlaps, removed);
        }
    }

    private static void addSquares(Tile overlaps, double[] removed) {
        double[] column = new double[removed.length];
        for (int j = 0; j < overlaps.columns(); j++) {
            overlaps.read(j, column);
            for (int i = 0; i < removed.length; i++) {
                removed[i] += column[i] * column[i];
            }
        }
    }

    /** Makes the Gram matrix that of unit vectors, and returns the most by which the projection shrank one of them. */
    private static double normalise(Tile gram, double[] removed, double[] scales) {
        double shrinkage = 1;
        double[] column = new double[scales.length];
        for (int j = 0; j < scales.length; j++) {
            double left = gram.read(j, column)[j];
            // A residual may lie almost wholly in the basis, and still matter for the little that does not.
            if (left > Math.max(1e-290, ROUNDING * ROUNDING * removed[j])) {
                scales[j] = 1 / Math.sqrt(left);
                shrinkage = Math.max(shrinkage, Math.sqrt(1 + removed[j] / left));
            }
        }
        rescale(gram, scales, j -> scales[j]);
        return shrinkage;
    }

    private static void rescale(Tile matrix, double[] byRow, IntToDoubleFunction byColumn) {
        double[] column = new double[byRow.length];
        for (int j = 0; j < column.length; j++) {
            matrix.read(j, column);
            double factor = byColumn.applyAsDouble(j);
            for (int i = 0; i < column.length; i++) {
                column[i] = column[i] * byRow[i] * factor;
            }
            matrix.write(j, column);
        }
    }
}
