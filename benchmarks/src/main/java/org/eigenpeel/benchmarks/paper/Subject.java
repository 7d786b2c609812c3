package org.eigenpeel.benchmarks.paper;

import java.util.List;
import org.eigenpeel.formats.Tables;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.synthetic.Problem;
import org.eigenpeel.synthetic.Spectrum;
import org.jspecify.annotations.Nullable;

/**
 * An input with its right answer.
 *
 * @param heldOut rows that no run sees, to measure M on; null where the experiment goes by E
 */
record Subject(
        HeldRows rows,
        boolean isMatrix,
        Truth truth,
        @Nullable HeldRows heldOut) {
    private static final long SEED = 0;

    /**
     * One of {@code matrix:SPECTRUM,COLUMNS}, {@code gaussian:COLUMNS,ROWS,HELD_OUT_ROWS}, {@code rows:FILE} and
     * {@code covariance:FILE}.
     */
    static Subject named(String name) {
        String[] parts = name.split(":", 2);
        String[] values = parts[1].split(",", -1);
        return switch (parts[0]) {
            case "matrix" -> {
                Problem problem = new Problem(Spectrum.valueOf(values[0]), Integer.parseInt(values[1]), SEED);
                yield matrix(problem.matrix(), Truth.of(problem));
            }
            case "gaussian" ->
                gaussian(Integer.parseInt(values[0]), Integer.parseInt(values[1]), Integer.parseInt(values[2]));
            case "rows" -> {
                HeldRows rows = file(parts[1]);
                yield new Subject(rows, false, Truth.of(rows.covariance()), null);
            }
            case "covariance" -> {
                double[][] covariance = file(parts[1]).covariance();
                yield matrix(covariance, Truth.of(covariance));
            }
            default -> throw new IllegalArgumentException("There is no input called " + name);
        };
    }

    private static Subject matrix(double[][] matrix, Truth truth) {
        return new Subject(HeldRows.read(Tables.of(matrix, ReadOptions.DEFAULTS)), true, truth, null);
    }

    private static Subject gaussian(int columns, int rows, int heldOut) {
        Problem problem = new Problem(Spectrum.POWER_LAW, columns, SEED);
        return new Subject(
                HeldRows.draw(problem, columns, 0, rows),
                false,
                Truth.of(problem),
                heldOut == 0 ? null : HeldRows.draw(problem, columns, rows, heldOut));
    }

    private static HeldRows file(String path) {
        return HeldRows.read(Tables.open(List.of(path), ReadOptions.DEFAULTS));
    }
}
