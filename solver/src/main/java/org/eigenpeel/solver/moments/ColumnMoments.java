package org.eigenpeel.solver.moments;

import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** Measures whole columns, in tiles that stay in cache. One thread uses it at a time. */
final class ColumnMoments {
    private final Moments moments;
    private final int[] missing;
    private final boolean fillsGaps;
    private final double[] weights;
    private final RootWeights roots;
    private final Tile ones;
    private final Tile weightColumn;
    private final Scratch perColumn;
    private final double[] column;
    // No row lies more than √n deviations from the mean if it is the heaviest, so little cancels in sums about it.
    private final int originRow;

    /** It fills in {@code moments}, and counts each column's gaps in {@code missing}. */
    ColumnMoments(Moments moments, int[] missing, boolean fillsGaps, double @Nullable [] given, Arena arena) {
        this.moments = moments;
        this.missing = missing;
        this.fillsGaps = fillsGaps;
        int rows = (int) moments.rows();
        column = new double[rows];
        ones = arena.ones(rows, false);
        weights = given == null ? Vectors.ones(rows) : given;
        roots = new RootWeights(given);
        weightColumn = arena.column(weights);
        perColumn = new Scratch(arena);
        originRow = Vectors.firstAtLeast(weights, Vectors.largest(weights));
    }

    /**
     * Sets the moments of the columns from {@code first} on, and leaves their deviations in the tile, each times the root
     * of its row's weight. Returns whether there were gaps.
     */
    boolean measure(Tile tile, int first) {
        Tile shifts = perColumn.tile(tile.columns(), 1, false);
        Blas.inner(shifts, 1, tile, ones, 0);
        double[] sums = shifts.read(0);
        Blas.transpose(shifts, tile.rows(originRow, originRow + 1));
        double[] shift = shifts.read(0);
        System.arraycopy(shift, 0, moments.origin(), first, shift.length);
        boolean gaps = false;
        for (int j = 0; j < sums.length; j++) {
            if (!Double.isFinite(sums[j])) {
                gaps |= shiftAroundGaps(tile.column(j), first + j);
                shift[j] = 0;
            }
        }
        shifts.write(0, shift);
        Blas.addRankOne(tile, -1, ones, shifts);
        Blas.inner(shifts, 1 / moments.mass(), tile, weightColumn, 0);
        double[] offsets = shifts.read(0);
        if (!Double.isFinite(Vectors.largest(offsets))) {
            throw unusable();
        }
        System.arraycopy(offsets, 0, moments.offset(), first, offsets.length);
        Blas.addRankOne(tile, -1, ones, shifts);
        roots.weigh(tile);
        for (int j = 0; j < offsets.length; j++) {
            Tile deviations = tile.column(j);
            moments.squares()[first + j] = Blas.dot(deviations, deviations);
            moments.varies()[first + j] = moments.squares()[first + j] > 0 || Blas.sumOfSizes(deviations) > 0;
        }
        return gaps;
    }

    /** Takes a cell that is there from all of a column's, and puts the mean of the result in its gaps. */
    private boolean shiftAroundGaps(Tile cells, int index) {
        cells.read(0, column);
        double origin = Double.isNaN(column[originRow]) ? heaviestPresent() : column[originRow];
        double sum = 0;
        double mass = 0;
        int gaps = 0;
        for (int i = 0; i < column.length; i++) {
            column[i] -= origin;
            if (Double.isNaN(column[i])) {
                gaps++;
            } else {
                sum += weights[i] * column[i];
                mass += weights[i];
            }
        }
        if (!Double.isFinite(origin) || !Double.isFinite(sum) || (gaps > 0 && gaps < column.length && !fillsGaps)) {
            throw unusable();
        }
        Vectors.fillGaps(column, sum == 0 ? 0 : sum / mass);
        cells.write(0, column);
        moments.origin()[index] = origin;
        missing[index] = gaps;
        return gaps > 0;
    }

    private double heaviestPresent() {
        double cell = 0;
        double heaviest = 0;
        for (int i = 0; i < column.length; i++) {
            if (weights[i] > heaviest && !Double.isNaN(column[i])) {
                cell = column[i];
                heaviest = weights[i];
            }
        }
        return cell;
    }

    /** As {@link #measure} leaves a tile, but with the means left in. It takes the cells of columns that were measured. */
    void weighCells(Tile tile, int first) {
        for (int j = 0; j < tile.columns(); j++) {
            if (missing[first + j] > 0) {
                Vectors.fillGaps(tile.read(j, column), moments.origin()[first + j] + moments.offset()[first + j]);
                tile.write(j, column);
            }
        }
        roots.weigh(tile);
    }

    static BadInputException unusable() {
        return new BadInputException("A column holds a cell that is missing, infinite or too large to add up.");
    }
}
