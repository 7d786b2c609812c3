package org.eigenpeel.solver.operator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.Operator;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.moments.Accumulator;
import org.eigenpeel.solver.moments.Moments;
import org.eigenpeel.solver.moments.Standardisation;
import org.eigenpeel.solver.rows.Blocks;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Share;
import org.jspecify.annotations.Nullable;

/** Turns mini-batches into operators, learning the mean on the way. Each group has its own. */
public final class BatchStream {
    private final Supplier<Optional<List<RowBlock>>> batches;
    private final RowProducts products;
    private final Standardisation standard;
    private final boolean center;
    private final double unit;
    private final Lanes lanes;
    private Moments seen = Moments.NONE;

    /** Only the weights of {@code standard} are used. Operators come in multiples of {@code unit}. */
    public BatchStream(
            Supplier<Optional<List<RowBlock>>> batches,
            Standardisation standard,
            boolean center,
            double unit,
            Lanes lanes,
            Arena arena) {
        this.batches = batches;
        this.standard = standard;
        this.center = center;
        this.unit = unit;
        this.lanes = lanes;
        products = new RowProducts(standard.mean().length, lanes, arena);
    }

    /** One batch: ŶᵀŶ over its row count. */
    public record Batch(Operator operator, long rows) {}

    /** The next batch, or null at the end of the stream. */
    public @Nullable Batch next() {
        List<RowBlock> blocks = batches.get().map(this::overLanes).orElse(null);
        if (blocks == null) {
            return null;
        }
        Moments batch = momentsOf(blocks);
        double[] centre = center ? centreFor(batch) : new double[standard.mean().length];
        seen = seen.plus(batch);
        double trace = 0;
        for (int j = 0; j < centre.length; j++) {
            trace += seen.squares()[j] / seen.rows() * standard.weight()[j] * standard.weight()[j];
        }
        if (!Double.isFinite(trace / unit)) {
            throw new BadInputException("The values near row " + seen.rows()
                    + " are too large for a double to hold their squares; rescale them");
        }
        Standardisation shifted = new Standardisation(batch.rows(), centre, standard.weight(), trace);
        return new Batch(
                products.operator(Blocks.of(blocks), shifted, batch.rows()).inUnitsOf(unit), batch.rows());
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
        if (seen.rows() == 0) {
            return batch.mean();
        }
        double pull = Math.sqrt((double) seen.rows() / (seen.rows() + batch.rows()));
        return Vectors.plus(batch.mean(), pull, batch.distanceTo(seen));
    }

    private Moments momentsOf(List<RowBlock> blocks) {
        Moments[] parts = new Moments[Math.min(lanes.count(), blocks.size())];
        lanes.run(parts.length, lane -> {
            try (Accumulator sums = new Accumulator(standard.mean().length, false)) {
                for (int index = lane; index < blocks.size(); index += parts.length) {
                    sums.add(blocks.get(index));
                }
                parts[lane] = sums.moments();
            }
        });
        return Arrays.stream(parts).reduce(Moments.NONE, Moments::plus);
    }

    // Cuts the batch into even pieces that fit a cache, so that every lane has work.
    private List<RowBlock> overLanes(List<RowBlock> blocks) {
        List<RowBlock> pieces = new ArrayList<>();
        for (RowBlock block : blocks) {
            int count = block.rows() >= 64 * lanes.count() ? lanes.count() : 1;
            for (int index = 0; index < count; index++) {
                Share share = new Share(index, count);
                pieces.add(
                        count == 1 ? block : block.slice((int) share.from(block.rows()), (int) share.to(block.rows())));
            }
        }
        return pieces;
    }
}
