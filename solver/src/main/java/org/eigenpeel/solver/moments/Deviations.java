package org.eigenpeel.solver.moments;

import java.util.function.Consumer;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Conversion;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.rows.RowRuns;
import org.eigenpeel.solver.rows.WeightedRows;

/** Turns rows into their deviations from an origin, each times the root of its weight, and keeps the weighted sum of those. */
final class Deviations {
    private final double[] row;
    private final double[] spread;
    private final Tile originColumn;
    private final Tile partialSum;
    private final Scratch factors;
    private double[] origin;
    private double[] sum;

    Deviations(int size, Arena arena) {
        row = new double[size];
        spread = new double[size];
        originColumn = arena.tile(size, 1);
        partialSum = arena.tile(size, 1);
        factors = new Scratch(arena);
        origin = new double[size];
        sum = new double[size];
    }

    double[] origin() {
        return origin;
    }

    double[] sum() {
        return sum;
    }

    boolean varies(int column) {
        return spread[column] > 0;
    }

    /** Takes over a new origin, and the sum about it. */
    void moveTo(double[] newOrigin, double[] newSum) {
        origin = newOrigin;
        sum = newSum;
        originColumn.write(0, origin);
    }

    /** Gives them a row at a time, in an array that the next takes over. */
    void forEach(WeightedRows rows, Consumer<double[]> task) {
        RowRuns runs = new RowRuns(rows.block());
        for (int i = 0; i < rows.rows(); i++) {
            runs.copyNext(row);
            addRow(row, origin, Math.sqrt(rows.weight(i)), sum, spread);
            task.accept(row);
        }
    }

    /** Makes them the columns of a tile. BLAS does this in half the time of Java's loops, and needs no warming up. */
    void write(WeightedRows rows, Tile into) {
        double[] roots = Vectors.ones(rows.rows());
        Tile factor = factors.tile(roots.length, 1, false);
        factor.write(0, roots);
        Blas.addRankOne(Conversion.copy(rows.block(), into), -1, originColumn, factor);
        if (rows.weights() != null) {
            for (int i = 0; i < roots.length; i++) {
                roots[i] = Math.sqrt(rows.weight(i));
                Blas.scale(into.column(i), roots[i]);
            }
            factor.write(0, roots);
        }
        Blas.product(partialSum, 1, into, factor, 0);
        partialSum.read(0, row);
        addSums(row, sum, spread);
        for (int j = 0; j < spread.length; j++) {
            // Deviations can cancel, so a column whose sums were all 0 need not be constant.
            if (spread[j] == 0) {
                spread[j] = Blas.sumOfSizes(into.rows(j, j + 1));
            }
        }
    }

    private static void addSums(double[] terms, double[] sum, double[] spread) {
        for (int j = 0; j < sum.length; j++) {
            sum[j] += terms[j];
            spread[j] += Math.abs(terms[j]);
        }
    }

    /** Turns a row into its deviations times {@code root}, the root of its weight. */
    private static void addRow(double[] row, double[] origin, double root, double[] sum, double[] spread) {
        for (int j = 0; j < origin.length; j++) {
            double deviation = (row[j] - origin[j]) * root;
            row[j] = deviation;
            sum[j] += deviation * root;
            spread[j] += Math.abs(deviation);
        }
    }
}
