package org.eigenpeel.solver.method;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Columns;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.settings.SolverSettings;
import org.eigenpeel.solver.settings.Which;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * The default method's local steps. A residual r = Σx − θx becomes (p(Σ) − p(θ))x, for a Chebyshev polynomial p that is
 * small on the unwanted eigenvalues. The recurrence runs on r, so nothing cancels near the answer, and float32 is enough.
 */
final class ChebyshevFilter {

    // What float32 can resolve, with a digit to spare.
    private static final double MOST_GAIN = 2e6;
    private static final double HARMLESS_GAIN = 1e4;
    // Beyond this, what is left lies among the values that the search space has yet to tell apart.
    private static final double USEFUL_GAIN = 1e3;
    private static final double GOOD_RATE = 0.35;
    private static final double WIDE_RATE = 1.5;
    private static final double LEAST_INTERVAL = 1e-5;
    private static final int MOST_STEPS = 160;
    private static final double ENOUGH_GAIN = 50;

    private final GroupContext context;
    private final Products products;
    private final Scratch blocks;
    private final Scratch known;
    private double lowestAtFirst = Double.NaN;
    private int mostSteps;

    /** The unwanted eigenvalues, from {@code centre − radius} to {@code centre + radius}. */
    record Interval(double centre, double radius) {

        double map(double value) {
            return (value - centre) / radius;
        }

        /** The logarithm of the factor by which each step raises an eigenvalue over those inside. */
        double rate(double value) {
            double mapped = Math.max(1, Math.abs(map(value)));
            return Math.log(mapped + Math.sqrt(mapped * mapped - 1));
        }
    }

    ChebyshevFilter(GroupContext context, Products products, Arena arena) {
        this.context = context;
        this.products = products;
        blocks = new Scratch(arena);
        known = new Scratch(arena);
        mostSteps = context.setup().iteration().localSteps();
    }

    /**
     * Doubles the steps after a slow round, unless the user has set them. They stay fewer than those that would raise the
     * last owner's value well above the {@code edge}.
     */
    void lengthen(List<OwnerStatus> pairs, double edge, int owners, double lowestSeen) {
        Which which = context.setup().settings().which();
        double high = which.rank(edge);
        double low =
                which == Which.MAGNITUDE ? -high : context.setup().settings().matrix() ? lowestSeen : 0;
        double rate = new Interval((high + low) / 2, (high - low) / 2).rate(which.rank(lastOwnerOf(pairs, owners)));
        if (context.setup().settings().localSteps() == 1 && rate * mostSteps < Math.log(ENOUGH_GAIN)) {
            mostSteps = Math.min(MOST_STEPS, 2 * mostSteps);
        }
    }

    /** A polynomial of this degree that is small on this interval. */
    record Steps(Interval unwanted, int degree) {}

    /** What suits the block's {@code pairs}, of which the first are {@code owners}; null if no filter does. */
    @Nullable
    Steps stepsFor(
            List<OwnerStatus> pairs,
            double edge,
            int owners,
            ToDoubleFunction<OwnerStatus> goal,
            double lowestSeen,
            double norm) {
        double lastOwner = lastOwnerOf(pairs, owners);
        Interval unwanted = below(pairs.get(pairs.size() - 1).value(), lowestSeen, norm);
        if (unwanted == null) {
            return null;
        }
        // A deep Ritz value may lie far inside a crowd of eigenvalues. It is used only where the block's own gap is
        // small, or where the search space has found a far wider one, which a few steps are enough for.
        Interval deep = below(edge, lowestSeen, norm);
        double wideRate = deep == null ? 0 : deep.rate(lastOwner);
        boolean wide = wideRate > Math.max(WIDE_RATE, 2 * unwanted.rate(lastOwner));
        if (wide || unwanted.rate(lastOwner) < GOOD_RATE) {
            unwanted = deep;
        }
        int most = wide ? (int) Math.ceil(Math.log(USEFUL_GAIN) / wideRate) : Integer.MAX_VALUE;
        int degree = unwanted == null ? 1 : Math.min(most, degree(unwanted, pairs, owners, goal));
        return unwanted == null || degree == 1 ? null : new Steps(unwanted, degree);
    }

    private static double lastOwnerOf(List<OwnerStatus> pairs, int owners) {
        return pairs.get(Math.min(owners, pairs.size()) - 1).value();
    }

    /** The interval below this Ritz value, or null where rounding in float32 would drown it. */
    private @Nullable Interval below(double last, double lowestSeen, double norm) {
        SolverSettings settings = context.setup().settings();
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
        return radius > LEAST_INTERVAL * norm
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

    /**
     * Filters in place.
     *
     * @param pairs the status behind each residual
     * @param estimates the lower estimates, which Σ has parked at {@code shift}
     * @param own the block's vectors; deflation keeps the filter off these and the lower estimates
     */
    CompletableFuture<?> apply(
            INDArray residuals,
            List<OwnerStatus> pairs,
            Steps steps,
            Estimates.Lower estimates,
            double shift,
            INDArray own,
            double[] ownValues) {
        INDArray lower = estimates.vectors();
        int size = context.setup().size();
        int count = Columns.count(lower);
        INDArray v = known.array(size, count + Columns.count(own), true);
        if (count > 0) {
            Columns.of(v, 0, count).assign(lower);
        }
        Columns.of(v, count, Columns.count(v)).assign(own);
        double[] values = DoubleStream.concat(Arrays.stream(estimates.values()), Arrays.stream(ownValues))
                .toArray();
        int growing = IntStream.range(0, values.length)
                        .filter(j -> steps.unwanted().rate(values[j]) * steps.degree() > Math.log(HARMLESS_GAIN))
                        .max()
                        .orElse(-1)
                + 1;
        Recurrence recurrence =
                new Recurrence(residuals, pairs, steps.unwanted(), v, Columns.of(v, 0, Math.max(1, growing)));
        return recurrence.run(steps.degree() - 1).thenRun(() -> recurrence.finish(residuals, count, shift));
    }

    /**
     * Â and θ̂ are Σ and θ with the unwanted interval mapped to [−1, 1]. Eⱼ is a multiple of (Tⱼ(Â) − Tⱼ(θ̂))x,
     * divided by Tⱼ(θ̂) to stay in range: Eⱼ₊₁ = ρⱼ(2ÂEⱼ + 2r − ρⱼ₋₁Eⱼ₋₁), with ρⱼ = Tⱼ(θ̂) / Tⱼ₊₁(θ̂).
     */
    private final class Recurrence {

        private final Interval unwanted;
        private final INDArray v;
        // The estimates that the filter would raise too far if they were taken out only at its end.
        private final INDArray growing;
        private final double[] ones;
        private final double[] mapped;
        private final double[] ratio;
        private final INDArray residuals;
        private INDArray before;
        private INDArray now;
        private INDArray next;
        private boolean first = true;

        Recurrence(INDArray result, List<OwnerStatus> pairs, Interval unwanted, INDArray v, INDArray growing) {
            this.unwanted = unwanted;
            this.growing = growing;
            this.v = v;
            int count = pairs.size();
            ones = DoubleStream.generate(() -> 1).limit(Columns.count(v)).toArray();
            mapped = pairs.stream()
                    .mapToDouble(pair -> unwanted.map(pair.value()))
                    .map(at -> Math.copySign(Math.max(1, Math.abs(at)), at))
                    .toArray();
            ratio = Arrays.stream(mapped).map(at -> 1 / at).toArray();
            INDArray all = blocks.array(context.setup().size(), 4 * count, true);
            residuals = Columns.of(all, 0, count).assign(result);
            before = Columns.of(all, count, 2 * count);
            now = Columns.of(all, 2 * count, 3 * count);
            next = Columns.of(all, 3 * count, 4 * count);
            Tile r = Tile.of(residuals);
            Tile start = Tile.of(now);
            context.tall().forEachColumn(r.rows(), count, i -> {
                Blas.scale(r.column(i), 1 / pairs.get(i).residual());
                start.column(i).set(r.column(i));
                Blas.scale(start.column(i), ratio[i]);
            });
        }

        CompletableFuture<?> run(int steps) {
            if (steps == 0) {
                return completedFuture(true);
            }
            return Futures.then(products.multiply(now, next), () -> {
                step(steps == 1 ? v : growing);
                return run(steps - 1);
            });
        }

        /** E is about r / (θ̂ − Â). The part of r along the lower estimates was kept out, and gets that factor here. */
        void finish(INDArray result, int lowerCount, double shift) {
            if (lowerCount > 0) {
                Tile r = Tile.of(residuals);
                context.tall()
                        .forEachColumn(
                                r.rows(),
                                r.columns(),
                                i -> Blas.scale(r.column(i), -1 / (mapped[i] - unwanted.map(shift))));
                INDArray lower = Columns.of(v, 0, lowerCount);
                context.deflation()
                        .deflate(now, residuals, lower, Arrays.copyOf(ones, lowerCount), lower, Deflation.ABOVE_ALL);
            }
            Tile filtered = Tile.of(now);
            if (IntStream.range(0, mapped.length)
                    .allMatch(i -> Double.isFinite(Blas.dot(filtered.column(i), filtered.column(i))))) {
                result.assign(now);
            }
        }

        private void step(INDArray estimates) {
            Tile sum = Tile.of(next);
            Tile current = Tile.of(now);
            Tile earlier = Tile.of(before);
            Tile r = Tile.of(residuals);
            context.tall().forEachColumn(sum.rows(), sum.columns(), i -> {
                double rho = 1 / (2 * mapped[i] - ratio[i]);
                Blas.scale(sum.column(i), 2 * rho / unwanted.radius());
                Blas.add(sum.column(i), -2 * rho * unwanted.centre() / unwanted.radius(), current.column(i));
                Blas.add(sum.column(i), 2 * rho, r.column(i));
                if (!first) {
                    Blas.add(sum.column(i), -rho * ratio[i], earlier.column(i));
                }
                ratio[i] = rho;
            });
            // This form of deflation parks the estimates mid-interval however inexact they are. At σ they would grow.
            context.deflation()
                    .deflate(
                            next,
                            next,
                            estimates,
                            Arrays.copyOf(ones, Columns.count(estimates)),
                            estimates,
                            Deflation.ABOVE_ALL);
            INDArray spare = before;
            before = now;
            now = next;
            next = spare;
            first = false;
        }
    }
}
