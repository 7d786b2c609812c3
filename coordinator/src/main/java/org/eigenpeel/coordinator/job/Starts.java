package org.eigenpeel.coordinator.job;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.eigenpeel.coordinator.plan.Plan;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.rounds.RunSetup;
import org.jspecify.annotations.Nullable;

/** The vectors that the user gave, checked and of unit length. */
record Starts(List<double[]> warm, List<double[]> truth, long seed) {
    static Starts of(Job job, int size, Plan plan) {
        List<double[]> truth = checked("--truth", job.truth(), size);
        if (job.truth() != null && job.settings().components() != null && truth.size() < plan.components()) {
            throw new BadInputException("--truth has " + truth.size() + " vectors, fewer than -k " + plan.components()
                    + "; give one row for each component");
        }
        return new Starts(
                checked("--warm-start", job.warmStart(), size),
                truth,
                job.settings().seed());
    }

    List<double[]> noisyWarm() {
        return IntStream.range(0, warm.size())
                .mapToObj(k -> {
                    double[] noise = Vectors.random(seed, (1L << 32) + k, warm.get(k).length);
                    return Vectors.unit(Vectors.plus(warm.get(k), RunSetup.WARM_NOISE, noise));
                })
                .toList();
    }

    private static List<double[]> checked(String option, double @Nullable [][] vectors, int size) {
        List<double[]> units = new ArrayList<>();
        for (double[] vector : vectors == null ? new double[0][] : vectors) {
            if (vector.length != size) {
                throw new BadInputException(option + " has vectors of length " + vector.length + ", but the input has "
                        + size + " columns; it needs one row for each component");
            }
            double length = Vectors.norm(vector);
            if (!(length > 0 && Double.isFinite(length))) {
                throw new BadInputException("Row " + (units.size() + 1) + " of " + option + " has length " + length
                        + ", so it is no direction");
            }
            units.add(Vectors.unit(vector));
        }
        return units;
    }
}
