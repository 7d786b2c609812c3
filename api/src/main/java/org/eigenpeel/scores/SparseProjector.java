package org.eigenpeel.scores;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.rows.SparseRows;

/**
 * Scores of sparse rows, at the cost of their entries: the mean's own scores are subtracted afterwards.
 *
 * <p>That would cancel for a column whose mean dwarfs the data's spread, so such columns are centred beforehand. They
 * are few, since a column whose squared mean exceeds its variance is filled in most rows.
 */
final class SparseProjector {
    private final double[] mean;
    private final double[][] weights;
    private final int[] offsetColumns;
    private final boolean[] centredFirst;
    private final double[] ofMean;

    SparseProjector(double[][] components, double[] mean, double[] inverseScale, double spread) {
        this.mean = mean;
        int count = components.length;
        weights = new double[mean.length][count];
        centredFirst = new boolean[mean.length];
        ofMean = new double[count];
        for (int j = 0; j < mean.length; j++) {
            centredFirst[j] = Math.abs(mean[j] * inverseScale[j]) > spread;
            for (int k = 0; k < count; k++) {
                weights[j][k] = components[k][j] * inverseScale[j];
                ofMean[k] += centredFirst[j] ? 0 : mean[j] * weights[j][k];
            }
        }
        offsetColumns =
                IntStream.range(0, mean.length).filter(j -> centredFirst[j]).toArray();
    }

    /** Row-major scores. */
    double[] project(SparseRows block) {
        int count = ofMean.length;
        int[] column = block.column();
        double[] scores = new double[block.rows() * count];
        double[] sum = new double[count];
        for (int row = 0; row < block.rows(); row++) {
            int from = block.start()[row];
            int to = block.start()[row + 1];
            Arrays.setAll(sum, k -> -ofMean[k]);
            for (int entry = from; entry < to; entry++) {
                int j = column[entry];
                double value = block.value()[entry];
                Vectors.add(sum, centredFirst[j] ? value - mean[j] : value, weights[j]);
            }
            for (int j : offsetColumns) {
                if (Arrays.binarySearch(column, from, to, j) < 0) {
                    Vectors.add(sum, -mean[j], weights[j]);
                }
            }
            System.arraycopy(sum, 0, scores, row * count, count);
        }
        return scores;
    }
}
