package org.eigenpeel.solver.method;

import java.util.function.Supplier;
import org.eigenpeel.solver.linalg.Columns;
import org.eigenpeel.solver.linalg.Vectors;
import org.nd4j.linalg.api.ndarray.INDArray;

/** Keeps a {@link SearchSpace} off its group's locked vectors, which its images park at some σ. */
final class Parking {

    private final Deflation deflation;
    private final SearchSpace space;
    private final Supplier<Estimates.Lower> lower;
    private final int first;
    private int end;
    private double shift;

    Parking(GroupContext context, SearchSpace space, Supplier<Estimates.Lower> lower) {
        this.space = space;
        this.lower = lower;
        deflation = context.deflation();
        first = context.setup().first();
        end = first;
    }

    double shift() {
        return shift;
    }

    private boolean isEmpty() {
        return end == first;
    }

    /**
     * Takes in the owners below {@code next}, of which the last {@code leaving} have only just locked. It deflates W further
     * when σ has fallen so far that a parked direction might count as wanted.
     */
    void update(int next, int leaving, double wanted) {
        end = next;
        int inImages = next - leaving - first;
        if (inImages == 0 || space.dimension() == 0) {
            shift = wanted;
        } else if (wanted < 1.25 * shift) {
            deflation.deflate(
                    space.images().array(),
                    space.basis().array(),
                    vectors(next - leaving),
                    Vectors.times(shift - wanted, Vectors.ones(inImages)),
                    space.overlaps(0, first, next - leaving).array());
            space.refresh();
            shift = wanted;
        }
    }

    /** Deflates the products {@code g} of the basis's columns {@code x}, which begin with its column {@code from}. */
    void deflate(INDArray g, INDArray x, int from) {
        if (!isEmpty()) {
            deflation.deflate(
                    g,
                    x,
                    vectors(end),
                    lower.get().weights(first, end, shift),
                    space.overlaps(from, first, end).array());
        }
    }

    /** Takes this share of its part along the locked vectors from each direction. */
    void removeFrom(INDArray directions, double share) {
        if (!isEmpty()) {
            INDArray v = vectors(end);
            deflation.deflate(
                    directions, directions, v, Vectors.times(share, Vectors.ones(end - first)), v, Deflation.ABOVE_ALL);
        }
    }

    private INDArray vectors(int upTo) {
        return Columns.of(lower.get().vectors(), first, upTo);
    }
}
