package org.eigenpeel.benchmarks.paper;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Lapack;
import org.eigenpeel.solver.linalg.Matrix;
import org.eigenpeel.synthetic.Problem;

/** The leading eigenpairs, from the generator or from LAPACK and never from the solver under test. */
record Truth(double[] values, double[][] vectors) {
    private static final int COUNT = 30;

    static Truth of(Problem problem) {
        return new Truth(problem.eigenvalues(COUNT), problem.truth(COUNT));
    }

    static Truth of(double[][] symmetric) {
        try (Arena arena = new Arena()) {
            int size = symmetric.length;
            Matrix matrix = arena.matrix(size, size).setColumns(Arrays.asList(symmetric));
            double[] rising = Lapack.eigen(matrix);
            int[] top = IntStream.rangeClosed(1, Math.min(COUNT, size))
                    .map(k -> size - k)
                    .toArray();
            return new Truth(
                    Arrays.stream(top).mapToDouble(k -> rising[k]).toArray(),
                    Arrays.stream(top).mapToObj(matrix::column).toArray(double[][]::new));
        }
    }
}
