package org.eigenpeel.solver.operator;

import java.util.List;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Matrix;
import org.jspecify.annotations.Nullable;

/** The mean's two parts in (Y − 1μᵀ)ᵀ(Y − 1μᵀ)·B: μᵀB leaves each row's scores z, and μ·Σz leaves the total on closing. */
final class MeanTerm implements AutoCloseable {
    private final Arena arena = new Arena();
    private final double[] mean;
    private final Matrix b;
    private final Matrix total;
    private final double[] sum;
    private double @Nullable [] meanScores;

    MeanTerm(double[] mean, Matrix b, Matrix total) {
        this.mean = mean;
        this.b = b;
        this.total = total;
        sum = new double[b.columns()];
    }

    /** Centres one row's scores, which start at {@code first}. */
    void centre(double[] z, int first) {
        double[] shift = meanScores();
        for (int k = 0; k < sum.length; k++) {
            z[first + k] -= shift[k];
            sum[k] += z[first + k];
        }
    }

    /** Centres the scores of many rows. */
    void centre(Matrix z) {
        double[] shift = meanScores();
        double[] scores = new double[z.rows()];
        for (int k = 0; k < sum.length; k++) {
            z.getColumn(k, scores);
            for (int i = 0; i < scores.length; i++) {
                scores[i] -= shift[k];
                sum[k] += scores[i];
            }
            z.setColumn(k, scores);
        }
    }

    private double[] meanScores() {
        if (meanScores == null) {
            Matrix scores = arena.matrix(sum.length, 1);
            scores.innerProduct(1, b, columnOf(mean), 0);
            meanScores = scores.column(0);
        }
        return meanScores;
    }

    private Matrix columnOf(double[] values) {
        return arena.matrix(values.length, 1).setColumns(List.of(values));
    }

    @Override
    public void close() {
        try (arena) {
            if (meanScores != null) {
                total.outerProduct(-1, columnOf(mean), columnOf(sum), 1);
            }
        }
    }
}
