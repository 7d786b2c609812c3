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

    void centre(double[] z) {
        if (meanScores == null) {
            Matrix scores = arena.matrix(sum.length, 1);
            scores.innerProduct(1, b, columnOf(mean), 0);
            meanScores = scores.column(0);
        }
        for (int k = 0; k < sum.length; k++) {
            z[k] -= meanScores[k];
            sum[k] += z[k];
        }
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
