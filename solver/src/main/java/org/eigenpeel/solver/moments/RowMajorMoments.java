package org.eigenpeel.solver.moments;

import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Vectors;

/**
 * As {@link ColumnMoments}, for unweighted cells that lie row by row, which spares turning them. Here a column of the data
 * is a row of a tile. One thread uses it at a time.
 */
final class RowMajorMoments {
    // Constant columns cannot be left out of the product here, so beyond this share turning the cells is quicker.
    private static final double MOST_CONSTANT = 0.05;

    private final Moments moments;
    private final Tile ones;
    private final Scratch perColumn;

    RowMajorMoments(Moments moments, Arena arena) {
        this.moments = moments;
        ones = arena.ones((int) moments.rows(), false);
        perColumn = new Scratch(arena);
    }

    /**
     * Sets the moments of the columns from {@code first} on, and leaves their deviations in the tile. Returns false, with
     * the tile spoilt and no moments set, if they have gaps or many are constant.
     */
    boolean measure(Tile tile, int first) {
        double[] origin = tile.read(0);
        Tile shifts = perColumn.tile(tile.rows(), 1, false);
        shifts.write(0, origin);
        Blas.addRankOne(tile, -1, shifts, ones);
        Blas.product(shifts, 1 / moments.mass(), tile, ones, 0);
        double[] offsets = shifts.read(0);
        if (!Double.isFinite(Vectors.largest(offsets)) || countZeros(offsets) > MOST_CONSTANT * offsets.length) {
            return false;
        }
        Blas.addRankOne(tile, -1, shifts, ones);
        Squares squares = new Squares(tile.rows());
        squares.add(tile);
        System.arraycopy(origin, 0, moments.origin(), first, origin.length);
        System.arraycopy(offsets, 0, moments.offset(), first, offsets.length);
        System.arraycopy(squares.diagonal(), 0, moments.squares(), first, offsets.length);
        for (int j = 0; j < offsets.length; j++) {
            moments.varies()[first + j] = squares.diagonal()[j] > 0 || Blas.sumOfSizes(tile.rows(j, j + 1)) > 0;
        }
        return true;
    }

    private static int countZeros(double[] values) {
        int zeros = 0;
        for (double value : values) {
            zeros += value == 0 ? 1 : 0;
        }
        return zeros;
    }
}
