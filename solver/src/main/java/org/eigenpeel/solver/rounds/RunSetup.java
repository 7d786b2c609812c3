package org.eigenpeel.solver.rounds;

import java.util.Arrays;
import java.util.List;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.method.Iteration;
import org.eigenpeel.solver.method.Lanczos;
import org.eigenpeel.solver.method.Placement;
import org.eigenpeel.solver.method.Spectrum;
import org.eigenpeel.solver.settings.SolverSettings;
import org.jspecify.annotations.Nullable;

/**
 * One run of rounds with one set of groups.
 *
 * @param size the length of a vector
 * @param number how many runs of this attempt came before
 * @param warm whether it starts from given vectors, which may hide a larger eigenvalue
 * @param spectrum what earlier runs have found
 */
public record RunSetup(
        SolverSettings settings,
        Iteration iteration,
        int size,
        List<OwnerRange> groups,
        int number,
        int roundsBefore,
        boolean warm,
        Spectrum spectrum) {

    /** The length of the noise in a warm start. Without it an exact eigenvector would never move, whatever it hides. */
    public static final double WARM_NOISE = 1e-3;

    // A random vector has about 1/√d of each eigenvector. A residual above that could leave a larger eigenvalue unseen.
    private static final double LOOSEST = 0.03;
    // A few of them may all have far less, and so need more time to bring it out.
    private static final double LOOSEST_FOR_FEW_STARTS = 1e-7;

    public static RunSetup first(
            SolverSettings settings, Iteration iteration, int size, int groups, int roundsBefore, boolean warm) {
        // The paper's methods have no probe, so only the noise in a warm start can bring out what that lacks.
        double random = warm && settings.method().fromPaper() ? WARM_NOISE : 1;
        double loosest = iteration.isLanczos() ? LOOSEST_FOR_FEW_STARTS : LOOSEST * random / Math.sqrt(size);
        Spectrum spectrum = Spectrum.unknown(Math.min(settings.tolerance(), loosest), settings.which());
        return new RunSetup(
                settings,
                iteration,
                size,
                OwnerRange.divide(iteration.components(), groups),
                0,
                roundsBefore,
                warm,
                spectrum);
    }

    /** The same with room in each goal for an error of half its size in the operator. */
    public RunSetup stricter() {
        return new RunSetup(settings, iteration, size, groups, number, roundsBefore, warm, spectrum.stricter(2));
    }

    /** The same after {@code runs} others. */
    public RunSetup after(int runs) {
        return new RunSetup(settings, iteration, size, groups, runs, roundsBefore, warm, spectrum);
    }

    /** The next run, which goes on from this one's vectors with a residual for each owner. */
    RunSetup refining(int round, boolean mayHideValues, Spectrum known) {
        return new RunSetup(settings, iteration.refining(), size, groups, number + 1, round, mayHideValues, known);
    }

    /** Each group's place. The last takes all the vectors from its first owner on. */
    public Placement placement(int group, List<double[]> starts, List<double[]> truth, double[] savedValues) {
        OwnerRange planned = groups.get(group);
        boolean last = group == groups.size() - 1;
        OwnerRange range = last ? new OwnerRange(planned.first(), Integer.MAX_VALUE) : planned;
        double[] values = range.of(Arrays.stream(savedValues).boxed().toList()).stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
        return new Placement(
                group,
                planned.first(),
                planned.end() - planned.first(),
                last,
                range.of(starts),
                range.of(truth),
                values,
                roundsBefore);
    }

    /**
     * The paper's methods move a fixed number of owners, so for a share of variance that these {@code values} fall short of
     * they need another run. Null if there is no such need.
     */
    @Nullable
    RunSetup withMoreOwners(double[] values, int round) {
        int count = values.length;
        if (!settings.method().fromPaper() || iteration.variance() == null || iteration.wanted(values) <= count) {
            return null;
        }
        // No later eigenvalue exceeds the last one, which gives a least number still needed.
        double atLeast =
                count + (iteration.variance() - Vectors.sum(values)) / Math.max(values[count - 1], Double.MIN_NORMAL);
        int more = (int) Math.min(iteration.most(), Math.min(8.0 * count, Math.max(2.0 * count, 1.5 * atLeast)));
        return new RunSetup(
                settings,
                new Iteration(
                        more, iteration.variance(), iteration.most(), more, 1, iteration.blocks(), Lanczos.NONE, false),
                size,
                OwnerRange.divide(more, groups.size()),
                number + 1,
                round,
                false,
                spectrum);
    }
}
