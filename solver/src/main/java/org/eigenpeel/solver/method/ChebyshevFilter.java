package org.eigenpeel.solver.method;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Columns;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.Tile;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * The default method's local steps. A residual r = Σx − θx becomes (p(Σ) − p(θ))x, for a Chebyshev polynomial p that is
 * small on the unwanted eigenvalues. The recurrence runs on r, so nothing cancels near the answer, and float32 is enough.
 */
final class ChebyshevFilter {

    private static final double HARMLESS_GAIN = 1e4;

    private final GroupContext context;
    private final Products products;
    private final Scratch blocks;
    private final Scratch known;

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

    /** A polynomial of this degree that is small on this interval. */
    record Steps(Interval unwanted, int degree) {}

    ChebyshevFilter(GroupContext context, Products products, Arena arena) {
        this.context = context;
        this.products = products;
        blocks = new Scratch(arena);
        known = new Scratch(arena);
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
