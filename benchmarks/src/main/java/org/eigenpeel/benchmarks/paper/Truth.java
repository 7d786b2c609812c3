package org.eigenpeel.benchmarks.paper;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.eigenpeel.synthetic.Problem;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.eigen.Eigen;
import org.nd4j.linalg.factory.Nd4j;

/** The leading eigenpairs, from the generator or from LAPACK and never from the solver under test. */
record Truth(double[] values, double[][] vectors) {
    private static final int COUNT = 30;

    static Truth of(Problem problem) {
        return new Truth(problem.eigenvalues(COUNT), problem.truth(COUNT));
    }

    static Truth of(double[][] symmetric) {
        int size = symmetric.length;
        INDArray vectors = Nd4j.createFromArray(symmetric).dup('f');
        double[] rising = Eigen.symmetricGeneralizedEigenvalues(vectors).toDoubleVector();
        int[] top = IntStream.rangeClosed(1, Math.min(COUNT, size))
                .map(k -> size - k)
                .toArray();
        return new Truth(
                Arrays.stream(top).mapToDouble(k -> rising[k]).toArray(),
                vectors.getColumns(top).transpose().toDoubleMatrix());
    }
}
