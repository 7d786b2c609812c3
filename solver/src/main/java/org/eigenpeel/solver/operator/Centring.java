package org.eigenpeel.solver.operator;

import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Conversion;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.moments.Standardisation;
import org.eigenpeel.solver.rows.RowBlock;

/**
 * Standardised dense rows as (T − 1·rᵀ)·W, since the columns' weights W cost far less on a few vectors than on the cells. T
 * holds the cells less the mean, and r is what rounding took from that. In data that is nearly centred, r is the whole mean,
 * and float64 cells need no copy. Any thread may use it.
 */
final class Centring {

    // The mean's squared length over the total variance. Beyond this, long sums over sorted rows lose digits to it.
    private static final double HARMLESS_MEAN = 1e-3;

    private final double[] weight;
    private final Tile mean;
    private final Tile rest;
    private final boolean shiftsCells;

    /** For rows whose scatter is to be Σ over {@code unit}, which is about its trace. It keeps its numbers in {@code room}. */
    Centring(Standardisation standard, double unit, Scratch room) {
        weight = Vectors.times(standard.cellFactor(unit), standard.weight());
        double squares = 0;
        for (int j = 0; j < weight.length; j++) {
            // A column of no weight counts too, lest its sums overflow.
            double scaled = standard.mean()[j] * (weight[j] == 0 ? standard.cellFactor(unit) : weight[j]);
            squares += scaled * scaled;
        }
        shiftsCells = squares * standard.divisor() > HARMLESS_MEAN;
        Tile both = room.tile(weight.length, 2, false);
        mean = both.column(0);
        rest = both.column(1);
        mean.write(0, standard.mean());
        rest.write(0, shiftsCells ? standard.meanRest() : standard.mean());
    }

    /** Tᵀ for some of a block's {@code rows}. */
    Tile tileOf(RowBlock rows, RowTiles.Block block, Scratch room, Tile ones) {
        double[] fill = block.fill();
        Tile tile = block.usedOnce() || (!shiftsCells && fill == null)
                ? Conversion.tileOf(rows, room)
                : Conversion.copy(rows, room.tile(/* rows= */ rows.columns(), /* columns= */ rows.rows(), false));
        if (fill != null) {
            fillGaps(tile, fill);
        }
        if (shiftsCells) {
            Blas.addRankOne(
                    tile, -1, mean.rows(block.first(), block.first() + tile.rows()), ones.rows(0, tile.columns()));
        }
        return tile;
    }

    private static void fillGaps(Tile tile, double[] fill) {
        double[] row = new double[tile.rows()];
        for (int i = 0; i < tile.columns(); i++) {
            fillGaps(tile.read(i, row), fill);
            tile.write(i, row);
        }
    }

    private static void fillGaps(double[] row, double[] fill) {
        for (int j = 0; j < row.length; j++) {
            row[j] = Double.isNaN(row[j]) ? fill[j] : row[j];
        }
    }

    /** Sets {@code into} to W·V, for the rows of V from the {@code first} on, and returns rᵀ·W·V. */
    double[] weigh(Tile v, int first, Tile into) {
        double[] meanScores = new double[v.columns()];
        double[] column = new double[v.rows()];
        for (int k = 0; k < v.columns(); k++) {
            into.write(k, weighted(v.read(k, column), first));
            meanScores[k] = Blas.dot(rest.rows(first, first + v.rows()), into.column(k));
        }
        return meanScores;
    }

    /** Turns Tᵀ·U into W·(Tᵀ·U − r·1ᵀ·U), given the {@code sums} of U's columns. */
    void finish(Tile totals, int first, double[] sums) {
        double[] column = new double[totals.rows()];
        for (int k = 0; k < totals.columns(); k++) {
            Blas.add(totals.column(k), -sums[k], rest.rows(first, first + totals.rows()));
            totals.write(k, weighted(totals.read(k, column), first));
        }
    }

    private double[] weighted(double[] column, int first) {
        for (int j = 0; j < column.length; j++) {
            column[j] *= weight[first + j];
        }
        return column;
    }
}
