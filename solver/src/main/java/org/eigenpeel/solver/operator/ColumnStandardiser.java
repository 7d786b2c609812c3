package org.eigenpeel.solver.operator;

import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.moments.RootWeights;
import org.eigenpeel.solver.moments.Standardisation;
import org.eigenpeel.solver.rows.ColumnBlocks;
import org.jspecify.annotations.Nullable;

/** Turns a few columns of cells into those of Ŷ. Any thread may use it. */
final class ColumnStandardiser {

    // Of the total spread. Σ changes by only the square of a mean's error.
    private static final double HARMLESS_REST = 1e-14;

    private final ColumnBlocks blocks;
    private final double[] weight;
    private final RootWeights roots;
    private final Tile ones;
    private final Tile mean;
    private final @Nullable Tile rest;

    /** For rows whose scatter is to be Σ over {@code unit}, which is about its trace. */
    ColumnStandardiser(ColumnBlocks blocks, Standardisation standard, double unit, Arena arena) {
        this.blocks = blocks;
        weight = standard.weight();
        roots = new RootWeights(blocks.weights());
        ones = arena.ones(blocks.rows(), false);
        mean = arena.column(standard.mean());
        double[] scaledRest = standard.meanRest().clone();
        Vectors.multiply(scaledRest, weight);
        rest = Vectors.norm(scaledRest) > HARMLESS_REST * Math.sqrt(unit) ? arena.column(standard.meanRest()) : null;
    }

    /** The tile holds a block's columns, beginning with its column {@code from}. */
    void standardise(Tile tile, int block, int from) {
        int first = blocks.firstColumn(block) + from;
        double[] fill = blocks.fill(block);
        if (fill != null) {
            fillGaps(tile, fill, from, first);
        }
        Blas.addRankOne(tile, -1, ones, mean.rows(first, first + tile.columns()));
        if (rest != null) {
            Blas.addRankOne(tile, -1, ones, rest.rows(first, first + tile.columns()));
        }
        for (int j = 0; j < tile.columns(); j++) {
            if (weight[first + j] != 1) {
                Blas.scale(tile.column(j), weight[first + j]);
            }
        }
        roots.weigh(tile);
    }

    private void fillGaps(Tile tile, double[] fill, int from, int first) {
        double[] column = new double[tile.rows()];
        for (int j = 0; j < tile.columns(); j++) {
            if (weight[first + j] == 0) {
                tile.column(j).clear();
            } else if (Double.isNaN(Blas.sumOfSizes(tile.column(j)))) {
                Vectors.fillGaps(tile.read(j, column), fill[from + j]);
                tile.write(j, column);
            }
        }
    }
}
