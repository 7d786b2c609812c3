package org.eigenpeel.solver.method;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.eigenpeel.solver.method.ChebyshevFilter.Interval;
import org.eigenpeel.solver.method.ChebyshevFilter.Steps;
import org.eigenpeel.solver.settings.SolverSettings;
import org.eigenpeel.solver.settings.Which;
import org.jspecify.annotations.Nullable;

/** Picks each round's {@link ChebyshevFilter}, from the Ritz values and from how the last one did. */
final class FilterChoice {

    private static final int PLAIN_ROUNDS = 2;
    private static final double GOOD_FALL = 8;
    // What float32 can resolve, with a digit to spare.
    private static final double MOST_GAIN = 2e6;
    // Beyond this, what is left lies among the values that the search space has yet to tell apart.
    private static final double USEFUL_GAIN = 1e3;
    private static final double GOOD_RATE = 0.35;
    private static final double WIDE_RATE = 1.5;
    private static final double LEAST_INTERVAL = 1e-5;
    private static final int MOST_STEPS = 160;
    private static final double ENOUGH_GAIN = 50;

    private final SolverSettings settings;
    private int mostSteps;
    private int rounds;
    private int filteredOwner = -1;
    private double filteredResidual;
    private double lowestAtFirst = Double.NaN;

    /**
     * What a window knows before a round.
     *
     * @param pairs its Ritz pairs, of which the first are {@code owners}
     * @param edge the search space tells apart the values above this one, so a filter has only to damp those below
     */
    record Block(List<OwnerStatus> pairs, int owners, double edge, double lowestSeen, double norm) {

        double lastOwner() {
            return pairs.get(Math.min(owners, pairs.size()) - 1).value();
        }
    }

    FilterChoice(GroupSetup setup) {
        settings = setup.settings();
        mostSteps = setup.iteration().localSteps();
    }

    /** For a search from new random vectors. */
    void startAgain() {
        rounds = 0;
    }

    /** The filter for this round, or null for none. {@code owner} is the first that hands in a {@code residual}. */
    @Nullable
    Steps next(Block block, int owner, double residual, ToDoubleFunction<OwnerStatus> goal) {
        if (mostSteps == 1 || ++rounds <= PLAIN_ROUNDS) {
            return null;
        }
        // A filter rests on guesses at the spectrum. Where it has not helped, a plain round does, and corrects them.
        boolean wasFiltered = filteredOwner == owner;
        if (wasFiltered && residual > filteredResidual / GOOD_FALL) {
            lengthen(block);
        }
        boolean failed = wasFiltered && residual > filteredResidual / 2;
        filteredOwner = failed ? -1 : owner;
        filteredResidual = residual;
        return failed ? null : stepsFor(block, goal);
    }

    /**
     * Doubles the steps after a slow round, unless the user has set them. They stay fewer than those that would raise the
     * last owner's value well above the edge.
     */
    private void lengthen(Block block) {
        Which which = settings.which();
        double high = which.rank(block.edge);
        double low = which == Which.MAGNITUDE ? -high : settings.matrix() ? block.lowestSeen : 0;
        double rate = new Interval((high + low) / 2, (high - low) / 2).rate(which.rank(block.lastOwner()));
        if (settings.localSteps() == 1 && rate * mostSteps < Math.log(ENOUGH_GAIN)) {
            mostSteps = Math.min(MOST_STEPS, 2 * mostSteps);
        }
    }

    /** Null if no filter suits the block. */
    private @Nullable Steps stepsFor(Block block, ToDoubleFunction<OwnerStatus> goal) {
        double lastOwner = block.lastOwner();
        Interval unwanted = below(block.pairs.get(block.pairs.size() - 1).value(), block);
        if (unwanted == null) {
            return null;
        }
        // A deep Ritz value may lie far inside a crowd of eigenvalues. It is used only where the block's own gap is
        // small, or where the search space has found a far wider one, which a few steps are enough for.
        Interval deep = below(block.edge, block);
        double wideRate = deep == null ? 0 : deep.rate(lastOwner);
        boolean wide = wideRate > Math.max(WIDE_RATE, 2 * unwanted.rate(lastOwner));
        if (wide || unwanted.rate(lastOwner) < GOOD_RATE) {
            unwanted = deep;
        }
        int most = wide ? (int) Math.ceil(Math.log(USEFUL_GAIN) / wideRate) : Integer.MAX_VALUE;
        int degree = unwanted == null ? 1 : Math.min(most, degree(unwanted, block.pairs, block.owners, goal));
        return unwanted == null || degree == 1 ? null : new Steps(unwanted, degree);
    }

    /** The interval below this Ritz value, or null where rounding in float32 would drown it. */
    private @Nullable Interval below(double last, Block block) {
        double lowestSeen = block.lowestSeen;
        double high = settings.which().rank(last);
        if (Double.isNaN(lowestAtFirst)) {
            lowestAtFirst = lowestSeen;
        }
        // Two plain steps see only part of the way down. Once a filter has raised the bottom end, it is well known.
        double margin = lowestSeen < lowestAtFirst - 0.05 * (high - lowestSeen) ? 0.1 : 0.5;
        double low = settings.which() == Which.MAGNITUDE
                ? -high
                : settings.matrix() ? lowestSeen - margin * (high - lowestSeen) : 0;
        // A value at the very end would gain nothing over the polynomial's peaks inside.
        double radius = (high - low) / 2 * (1 - 0.5 / mostSteps / mostSteps);
        return radius > LEAST_INTERVAL * block.norm
                ? new Interval(settings.which() == Which.MAGNITUDE ? 0 : low + radius, radius)
                : null;
    }

    /** As many steps as the slowest pair needs to reach its goal, but not so many that one direction drowns the others. */
    private int degree(Interval unwanted, List<OwnerStatus> pairs, int owners, ToDoubleFunction<OwnerStatus> goal) {
        double needed = 0;
        double largestResidual = 0;
        for (int i = 0; i < pairs.size(); i++) {
            OwnerStatus pair = pairs.get(i);
            largestResidual = Math.max(largestResidual, pair.residual());
            if (i < owners && pair.residual() > goal.applyAsDouble(pair)) {
                needed = Math.max(
                        needed, Math.log(4 * pair.residual() / goal.applyAsDouble(pair)) / unwanted.rate(pair.value()));
            }
        }
        // What the block lacks of an eigenvector shows in its residuals.
        double safe = Math.log(MOST_GAIN) / unwanted.rate(unwanted.centre() + unwanted.radius() + 2 * largestResidual);
        return (int) Math.max(1, Math.min(mostSteps, Math.min(Math.ceil(needed), safe)));
    }
}
