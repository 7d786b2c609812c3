package org.eigenpeel.solver.rounds;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.eigenpeel.solver.method.GroupReport;
import org.eigenpeel.solver.method.Iteration;
import org.eigenpeel.solver.method.Spectrum;
import org.eigenpeel.solver.result.Goals;
import org.eigenpeel.solver.settings.Which;

/**
 * Makes sure that the pairs found are the top ones, which small residuals alone do not show. Random starts find every
 * eigenvalue as often as the window, or Lanczos's block, is wide. Where that is not enough, fresh random vectors, deflated by all the locked
 * ones, search for a value above the last wanted one, and whatever they find gets an owner.
 */
final class MissedValueProbe {

    private final RunSetup run;
    private final Which which;
    private boolean suspected;
    private boolean cleared;
    private int number = 1;
    private int ownersNeeded;

    MissedValueProbe(RunSetup run) {
        this.run = run;
        which = run.settings().which();
        suspected = run.warm() && !run.iteration().wholeSpace();
    }

    boolean isNeeded(int wanted) {
        return suspected && !cleared && wanted < run.size();
    }

    /** The number of the search that is due, or 0. */
    int number(int wanted) {
        return isNeeded(wanted) ? number : 0;
    }

    /** The owners that the values found by searching call for. */
    int ownersNeeded() {
        return ownersNeeded;
    }

    void review(RoundReports reports, Spectrum spectrum, int wanted) {
        double[] ranks = Arrays.stream(reports.values()).map(which::rank).toArray();
        Goals goals = spectrum.goals();
        suspected |=
                mayHideCopies(Arrays.copyOf(ranks, reports.locked()), ranks.length, goals) || mayHaveLostAnEnd(reports);
        for (GroupReport group : reports.groups()) {
            GroupReport.Search search = group.search();
            if (search.probe() == number && reports.locked() == wanted) {
                double[] falling = Arrays.stream(ranks)
                        .map(rank -> -rank)
                        .sorted()
                        .map(rank -> -rank)
                        .toArray();
                double last = falling[Math.min(wanted, run.iteration().wanted(falling)) - 1];
                judge(search, last, goals, spectrum.lowest(), wanted);
            }
        }
    }

    /** By magnitude, the owners may all have gone to one end of the spectrum while the other had larger values. */
    private boolean mayHaveLostAnEnd(RoundReports reports) {
        return which == Which.MAGNITUDE
                && !run.iteration().wholeSpace()
                && Arrays.stream(reports.values()).anyMatch(value -> value < -2 * reports.lowest());
    }

    /** Whether a locked value is repeated about as often as a group had random starts, or one came too late. */
    private boolean mayHideCopies(double[] locked, int started, Goals goals) {
        Iteration iteration = run.iteration();
        int starts = iteration.isLanczos() ? iteration.lanczos().width() : iteration.window();
        int suspicious = iteration.isLanczos()
                ? starts
                : (starts - 1) / (2 * run.groups().size()) + 1;
        int copies = 1;
        for (int k = 1; k < locked.length && started > starts; k++) {
            double fall = locked[k - 1] - locked[k];
            double goal = goals.of(locked[k]);
            copies = fall <= Math.max(100 * goal, 1e-6 * Math.abs(locked[k])) ? copies + 1 : 1;
            if (fall < -2 * goal || copies >= suspicious) {
                return true;
            }
        }
        return started > starts && suspicious == 1;
    }

    private void judge(GroupReport.Search search, double last, Goals goals, double lowest, int wanted) {
        double threshold = last + goals.of(last);
        int found = (int) Arrays.stream(search.guards())
                .filter(value -> which.rank(value) > threshold)
                .count();
        if (found > 0) {
            ownersNeeded = Math.min(run.size(), wanted + found);
            number++;
        } else {
            int ends = which == Which.MAGNITUDE ? Math.min(2, run.size() - wanted) : 1;
            cleared = search.guards().length >= ends
                    && IntStream.range(0, ends).allMatch(end -> staysBelow(search, end, last, goals, lowest));
        }
    }

    /** Whether a guard has come far enough to show that nothing at its end of the spectrum lies beyond the last value. */
    private boolean staysBelow(GroupReport.Search search, int guard, double last, Goals goals, double lowest) {
        double threshold = last + goals.of(last);
        double value = search.guards()[guard];
        double gap = threshold - (guard == 0 ? which.rank(value) : -Math.signum(search.guards()[0]) * value);
        double residual = search.guardResiduals()[guard];
        // A missed eigenvector starts with this much of the best guard, and gains on every lower one. It would keep
        // the residual above this share of the gap.
        double share = 0.05 * Math.sqrt((double) search.guards().length / run.size());
        boolean settled = residual <= goals.floor()
                || (search.depth() > 1
                        && residual <= Math.max(share * gap, Math.min(goals.of(last), 1e-8 * Math.abs(last))));
        // Kuczyński and Woźniakowski's bound on the chance that Lanczos steps from a random start stay this far short.
        double bottom = which == Which.MAGNITUDE ? -threshold : 1.5 * lowest;
        double chance = 1.648
                * Math.sqrt(run.size())
                * Math.exp(-Math.sqrt(gap / (threshold - bottom)) * (2 * search.depth() - 1));
        return settled || chance < 0.01;
    }
}
