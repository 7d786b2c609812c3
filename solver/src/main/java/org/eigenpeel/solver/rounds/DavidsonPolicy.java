package org.eigenpeel.solver.rounds;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.eigenpeel.solver.method.GroupReport;
import org.eigenpeel.solver.method.Iteration;
import org.eigenpeel.solver.method.Orders;
import org.eigenpeel.solver.method.OwnerStatus;
import org.eigenpeel.solver.method.Spectrum;
import org.eigenpeel.solver.result.Goals;
import org.eigenpeel.solver.settings.Schedule;
import org.eigenpeel.solver.settings.Which;
import org.jspecify.annotations.Nullable;

/** The default method's stopping rule. It says how many owners are wanted, whether they lock, and when to probe. */
final class DavidsonPolicy implements ConvergencePolicy {

    // Rayleigh–Ritz across groups can shrink a residual, so the test is worth trying a little early.
    private static final double EARLY = 2;
    private static final int MOST_RUNS = 5;
    private static final double MOST_STILL_TO_COME = 4.5;
    // The other search needs float64 products, which cost twice as much, and the input read again.
    private static final double MOST_ROUGH_STILL_TO_COME = 15;

    private final RunSetup run;
    private final Iteration iteration;
    private final Which which;
    private final MissedValueProbe probe;
    private Spectrum base;
    private Spectrum spectrum;
    private int wanted;
    private int locked;
    private int published;
    private int failures;
    private long products;
    private int idleRounds;
    private boolean givenUp;
    private boolean handsOver;

    DavidsonPolicy(RunSetup run) {
        this.run = run;
        iteration = run.iteration();
        which = run.settings().which();
        probe = new MissedValueProbe(run);
        base = run.spectrum();
        spectrum = base;
        wanted = iteration.components();
    }

    @Override
    public Orders orders(int round, boolean opening) {
        boolean inTurn = run.settings().schedule() == Schedule.SEQUENTIAL;
        List<OwnerRange> groups = run.groups();
        int firstWaiting = !inTurn
                ? wanted
                : groups.subList(0, groups.size() - 1).stream()
                        .mapToInt(OwnerRange::end)
                        .filter(end -> end > locked && end < wanted)
                        .findFirst()
                        .orElse(wanted);
        boolean locks = iteration.isLanczos()
                || wanted > iteration.mostMoving()
                || locked > groups.get(groups.size() - 1).first()
                || probe.isNeeded(wanted);
        return new Orders(
                round,
                opening,
                locked,
                firstWaiting,
                published,
                spectrum,
                locks,
                locked == wanted ? probe.number(wanted) : 0);
    }

    @Override
    public Verdict review(RoundReports reports) {
        double[] values = reports.values();
        spectrum = base.with(values, reports.lowest());
        locked = reports.locked();
        published = values.length;
        idleRounds = reports.products() == products ? idleRounds + 1 : 0;
        products = reports.products();
        if (iteration.wholeSpace()) {
            wanted = values.length;
            return Verdict.TEST;
        }
        // Ritz values lie below the true ones, so a sum that is reached stays reached.
        double[] known = DoubleStream.concat(
                        Arrays.stream(values),
                        IntStream.range(0, reports.groups().size())
                                .filter(index -> holdsLastStarted(reports, index))
                                .mapToObj(index ->
                                        reports.groups().get(index).search().guards())
                                .flatMapToDouble(Arrays::stream))
                .boxed()
                .sorted(Comparator.comparingDouble(value -> -which.rank(value)))
                .mapToDouble(Double::doubleValue)
                .toArray();
        probe.review(reports, spectrum, wanted);
        wanted = Math.max(iteration.wanted(known), Math.max(locked, probe.ownersNeeded()));
        handsOver = iteration.isLanczos() && isSlow(reports);
        if (handsOver) {
            return Verdict.TEST;
        }
        if (givenUp || isStuck()) {
            return Verdict.HOPELESS;
        }
        Goals goals = new Goals(
                spectrum.tolerance() * (run.groups().size() == 1 ? 1 : EARLY),
                spectrum.goals().norm());
        // Lanczos has few random starts, and the probe looks for repeated values among the locked ones.
        boolean mayPass = published >= wanted
                && !probe.isNeeded(wanted)
                && reports.owners().subList(0, wanted).stream()
                        .allMatch(owner -> owner.isLocked()
                                || (!iteration.isLanczos()
                                        && owner.state() != OwnerStatus.State.OVERLAPPING
                                        && owner.residual() <= goals.of(owner.value())));
        return mayPass ? Verdict.TEST : Verdict.GO_ON;
    }

    /**
     * Whether Lanczos has many times its usual products still to come. Where gaps are that small its restarts lose too much,
     * and a residual for each owner is quicker.
     */
    private boolean isSlow(RoundReports reports) {
        Goals goals = spectrum.goals();
        double left = reports.owners().stream()
                .filter(owner -> owner.residual() > goals.of(owner.value()))
                .mapToDouble(owner -> Math.log(goals.of(owner.value()) / owner.residual()))
                .sum();
        double done = 1 - left / (published * Math.log(spectrum.tolerance()));
        // The start says little of the pace, and a search that stalls near the end has to hand over too.
        double share = Math.max(0.25, Math.min(0.75, done));
        return products * (1 - share) / share
                > (iteration.lanczos().rough() ? MOST_ROUGH_STILL_TO_COME : MOST_STILL_TO_COME)
                        * iteration.lanczos().usualProducts(published);
    }

    @Override
    public boolean handsOver() {
        return handsOver;
    }

    /** A lower group's guards only repeat what the next group's owners have. */
    private boolean holdsLastStarted(RoundReports reports, int index) {
        GroupReport group = reports.groups().get(index);
        return !group.owners().isEmpty()
                && run.groups().get(index).first() + group.owners().size() == published;
    }

    @Override
    public int owners() {
        return Math.min(wanted, iteration.variance() == null ? wanted : Math.max(published, 1));
    }

    /** Rotating within a cluster of eigenvalues can add residuals up, so a test that keeps failing asks more of each. */
    @Override
    public @Nullable Spectrum testFailed() {
        if (iteration.lanczos().rough()) {
            // The products' errors are to blame, which the next run is free of.
            return spectrum;
        }
        boolean canImprove = !iteration.wholeSpace() && locked < wanted;
        if (canImprove && ++failures % (run.groups().size() + 1) != 0) {
            return null;
        }
        Spectrum stricter = spectrum.stricter(4);
        if (canImprove && locked == 0) {
            base = stricter;
            return null;
        }
        givenUp = run.number() + 1 >= MOST_RUNS;
        return givenUp ? null : stricter;
    }

    private boolean isStuck() {
        return idleRounds > 20 + 10 * run.groups().size();
    }

    @Override
    public @Nullable String trouble() {
        return givenUp || isStuck()
                ? "Rounding errors keep the residuals from falling any further; raise --tol."
                : null;
    }

    @Override
    public @Nullable String doubt() {
        if (iteration.variance() != null && published < wanted) {
            return "The run ended before the share of variance was reached; raise --max-rounds.";
        }
        return probe.isNeeded(wanted) ? UNSURE : null;
    }

    @Override
    public int patience() {
        int turns =
                run.settings().schedule() == Schedule.SEQUENTIAL ? run.groups().size() : 1;
        return 1000 * (turns + published / iteration.mostMoving());
    }
}
