package org.eigenpeel.solver.operator;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.Operator;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.moments.Accumulator;
import org.eigenpeel.solver.moments.Moments;
import org.eigenpeel.solver.moments.Standardisation;
import org.eigenpeel.solver.rows.Blocks;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.rows.WeightedRows;
import org.jspecify.annotations.Nullable;

/** Turns mini-batches into operators, learning the mean on the way. Each group has its own. */
public final class BatchStream {

    private final Supplier<Optional<List<WeightedRows>>> batches;
    private final RowOperator operator;
    private final Standardisation standard;
    private final boolean center;
    private final double unit;
    private final Lanes lanes;
    private Moments seen = Moments.NONE;

    /** Only the weights of {@code standard} are used. Operators come in multiples of {@code unit}. */
    public BatchStream(
            Supplier<Optional<List<WeightedRows>>> batches,
            RowOperator operator,
            Standardisation standard,
            boolean center,
            double unit,
            Lanes lanes) {
        this.batches = batches;
        this.operator = operator;
        this.standard = standard;
        this.center = center;
        this.unit = unit;
        this.lanes = lanes;
    }

    /** One batch: ŶᵀŶ over its row count, and its {@code share} of all rows so far. It lasts until the next. */
    public record Batch(Operator operator, double share) {}

    /** The next batch, or null at the end of the stream. */
    public @Nullable Batch next() {
        List<WeightedRows> blocks = batches.get().map(this::overLanes).orElse(null);
        if (blocks == null) {
            return null;
        }
        Moments batch = momentsOf(blocks);
        int size = operator.size();
        double[] centre = center ? centreFor(batch) : new double[size];
        seen = seen.plus(batch);
        double trace = 0;
        boolean[] filled = new boolean[size];
        for (int j = 0; j < size; j++) {
            trace += seen.squares()[j] / seen.mass() * standard.weight()[j] * standard.weight()[j];
            filled[j] = batch.isMostlyFilled(j);
        }
        if (!Double.isFinite(trace / unit)) {
            throw new BadInputException("The values near row " + seen.rows()
                    + " are too large for a double to hold their squares; rescale them");
        }
        Standardisation shifted = new Standardisation(
                batch.rows(), batch.mass(), centre, new double[size], standard.weight(), filled, trace);
        return new Batch(operator.use(Blocks.of(blocks), shifted, unit), batch.mass() / seen.mass());
    }

    /** Passes over the batches that a checkpoint has taken in already. */
    public void skip(long count) {
        for (long batch = 0; batch < count; batch++) {
            lanes.pause();
            seen = seen.plus(
                    batches.get().map(this::overLanes).map(this::momentsOf).orElse(Moments.NONE));
        }
    }

    /** The moments of all rows so far. */
    public Moments seen() {
        return seen;
    }

    /**
     * About this point, a batch's scatter is its scatter about its own mean plus the rank-one term for that mean's
     * distance from the running one. So the batches' scatters add up to exactly that of all the rows.
     */
    private double[] centreFor(Moments batch) {
        return seen.rows() == 0
                ? batch.mean()
                : Vectors.plus(
                        batch.mean(), Math.sqrt(seen.mass() / (seen.mass() + batch.mass())), batch.distanceTo(seen));
    }

    private Moments momentsOf(List<WeightedRows> blocks) {
        List<Accumulator> sums = lanes.each(() -> new Accumulator(operator.size(), Accumulator.Products.SQUARES));
        try {
            lanes.deal(
                    blocks.size(),
                    sums.size(),
                    (index, sum, lane) -> sums.get(sum).add(blocks.get(index)));
            return sums.stream().map(Accumulator::moments).reduce(Moments.NONE, Moments::plus);
        } finally {
            sums.forEach(Accumulator::close);
        }
    }

    // Cuts the batch into even pieces, so that every lane has work.
    private List<WeightedRows> overLanes(List<WeightedRows> blocks) {
        List<WeightedRows> pieces = new ArrayList<>();
        for (WeightedRows block : blocks) {
            int count = block.rows() >= 64 * lanes.count() ? lanes.count() : 1;
            for (int index = 0; index < count; index++) {
                Share share = new Share(index, count);
                pieces.add(block.slice((int) share.from(block.rows()), (int) share.to(block.rows())));
            }
        }
        return pieces;
    }
}
