package org.eigenpeel.solver.rounds;

import org.eigenpeel.solver.linalg.Vectors;

/** How far a job goes on rough products: one run of Lanczos steps, and a short one that refines its result. */
public final class Float32Limits {
    // Further down the spectrum, the products' errors are too large a part of an eigenvalue.
    private static final double STEEPEST = 1e-5;
    // Refining takes a few rounds, and more on a flat spectrum. It may take about as many passes as the first run did.
    private static final int REFINING_ROUNDS_PER_ROUND = 12;

    private Float32Limits() {}

    /** Whether a run should be given up after this round. */
    public static boolean arePassed(RunSetup run, RoundReports reports) {
        double[] values = reports.values();
        return run.iteration().isLanczos()
                ? values[values.length - 1] < STEEPEST * Vectors.largest(values)
                : reports.round() - run.roundsBefore() > REFINING_ROUNDS_PER_ROUND * (run.roundsBefore() + 1);
    }

    /** Whether the {@code next} run only refines this one's result. */
    public static boolean allow(RunSetup run, RunSetup next) {
        return run.iteration().isLanczos() && !next.warm();
    }
}
