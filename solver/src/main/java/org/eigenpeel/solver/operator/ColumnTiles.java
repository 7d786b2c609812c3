package org.eigenpeel.solver.operator;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Conversion;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.moments.Standardisation;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.ColumnBlocks;
import org.eigenpeel.solver.rows.DenseRows;
import org.jspecify.annotations.Nullable;

/** A few held columns at a time as those of Ŷ, in cache. Float64 is held so already. Any thread may use it. */
final class ColumnTiles {

    // Of the total spread. Σ changes by only the square of a mean's error.
    private static final double HARMLESS_REST = 1e-14;

    private final ColumnBlocks blocks;
    private final double[] weight;
    private final double @Nullable [] roots;
    private final Tile ones;
    private final Tile mean;
    private final @Nullable Tile rest;

    /** For rows whose scatter is to be Σ over {@code unit}, which is about its trace. */
    ColumnTiles(ColumnBlocks blocks, Standardisation standard, double unit, Arena arena) {
        this.blocks = blocks;
        weight = standard.weight();
        double[] weights = blocks.weights();
        roots = weights == null ? null : Arrays.stream(weights).map(Math::sqrt).toArray();
        double[] allOnes = new double[blocks.rows()];
        Arrays.fill(allOnes, 1);
        ones = columnOf(allOnes, arena);
        mean = columnOf(standard.mean(), arena);
        double[] scaledRest = standard.meanRest().clone();
        Vectors.multiply(scaledRest, weight);
        rest = Vectors.norm(scaledRest) > HARMLESS_REST * Math.sqrt(unit) ? columnOf(standard.meanRest(), arena) : null;
    }

    private static Tile columnOf(double[] values, Arena arena) {
        Tile column = arena.tile(values.length, 1);
        column.write(0, values);
        return column;
    }

    /** A held block's columns from {@code from} up to {@code to}: where they lie, or else in {@code room}. */
    Tile of(int block, int from, int to, Scratch room) {
        DenseRows cells = requireNonNull(blocks.held(block)).slice(from, to);
        if (cells.type() == CellType.FLOAT64 || cells.type() == CellType.FLOAT32) {
            Blas.fetch(Tile.over(cells.cells(), blocks.rows(), to - from, cells.type() == CellType.FLOAT32));
        }
        Tile tile = Conversion.tileOf(cells, room);
        if (cells.type() != CellType.FLOAT64) {
            double[] fill = blocks.fill(block);
            if (fill != null) {
                fillGaps(tile, fill, from);
            }
            standardise(tile, blocks.firstColumn(block) + from);
        }
        return tile;
    }

    private static void fillGaps(Tile tile, double[] fill, int first) {
        double[] column = new double[tile.rows()];
        for (int j = 0; j < tile.columns(); j++) {
            if (Double.isNaN(Blas.sumOfSizes(tile.column(j)))) {
                fillGaps(tile.read(j, column), fill[first + j]);
                tile.write(j, column);
            }
        }
    }

    private static void fillGaps(double[] column, double fill) {
        for (int i = 0; i < column.length; i++) {
            column[i] = Double.isNaN(column[i]) ? fill : column[i];
        }
    }

    private void standardise(Tile tile, int first) {
        Blas.addRankOne(tile, -1, ones, mean.rows(first, first + tile.columns()));
        if (rest != null) {
            Blas.addRankOne(tile, -1, ones, rest.rows(first, first + tile.columns()));
        }
        double[] column = new double[roots == null ? 0 : roots.length];
        for (int j = 0; j < tile.columns(); j++) {
            if (weight[first + j] != 1) {
                Blas.scale(tile.column(j), weight[first + j]);
            }
            if (roots != null) {
                Vectors.multiply(tile.read(j, column), roots);
                tile.write(j, column);
            }
        }
    }
}
