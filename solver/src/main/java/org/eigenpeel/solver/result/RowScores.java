package org.eigenpeel.solver.result;

import java.util.stream.IntStream;
import org.eigenpeel.solver.rows.Share;

/**
 * The scores of some rows of the input, which a fit on the short side has at no cost. They are as exact as its vectors.
 *
 * @param rows their numbers, from 0 and rising
 * @param byComponent for each of the first components, a score for each of those rows
 */
public record RowScores(int[] rows, double[][] byComponent) {
    /** As many as a plot can show. */
    public static final int MOST_ROWS = 2000;

    /** 2⁶⁴ over the golden ratio, whose multiples fall in step with no pattern. */
    public static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

    /** All the rows, or else one from each of {@link #MOST_ROWS} stretches, at an offset that does not repeat. */
    public static int[] spread(int rows) {
        int count = Math.min(rows, MOST_ROWS);
        return IntStream.range(0, count)
                .map(i -> {
                    Share stretch = new Share(i, count);
                    long length = stretch.to(rows) - stretch.from(rows);
                    return (int) (stretch.from(rows) + ((((i * GOLDEN_RATIO) >>> 33) * length) >>> 31));
                })
                .toArray();
    }
}
