package org.eigenpeel.solver.method;

import org.jspecify.annotations.Nullable;

/**
 * How many pairs a run is to find, and how the default method goes about it.
 *
 * @param components K; for a share of variance, the owners to begin with
 * @param variance the sum of eigenvalues to exceed, in the operator's units; null when K is given
 * @param most as many components as the data has
 * @param window the most owners that move at a time when their residuals grow the search space
 * @param localSteps the degree of the filter on a residual; 1 for none
 * @param blocks the most that the search space holds, each as wide as the window and its guards; at least 3
 * @param lanczos a search that comes first, so that the three above apply only if it hands over
 * @param wholeSpace whether the search space is the whole space, which LAPACK solves
 */
public record Iteration(
        int components,
        @Nullable Double variance,
        int most,
        int window,
        int localSteps,
        int blocks,
        Lanczos lanczos,
        boolean wholeSpace) {
    /** The blocks that a search space holds unless the plan finds fewer quicker. */
    public static final int USUAL_BLOCKS = 6;

    private static final int GUARDS = 3;
    private static final int LEAST_GUARDS = 2;
    private static final int REGISTER_NUMBERS = 8;
    private static final int MOST_AT_ONCE = 32;
    private static final int SMALL_BLOCK = 1 << 18;

    /** How many of these falling eigenvalues the job wants; all that the data has if their sum falls short. */
    public int wanted(double[] values) {
        if (variance == null) {
            return components;
        }
        double sum = 0;
        for (int k = 0; k < Math.min(most, values.length); k++) {
            sum += values[k];
            if (sum > variance || variance == 0) {
                return k + 1;
            }
        }
        return most;
    }

    /** The same for a second run, which has to improve on the first one's vectors. */
    public Iteration refining() {
        return new Iteration(components, variance, most, window, localSteps, blocks, Lanczos.NONE, false);
    }

    public boolean isLanczos() {
        return lanczos.isUsed();
    }

    /** The most owners that move at a time in this run. */
    public int mostMoving() {
        return isLanczos() ? lanczos.window() : window;
    }

    /** The vectors to multiply at a time, when this many {@code owners} move. Short ones take little room, and so share a pass. */
    int productWidth(int size, int owners) {
        return isLanczos()
                ? Math.max(lanczos.width(), Math.min(MOST_AT_ONCE, Integer.highestOneBit(SMALL_BLOCK / size)))
                : widthFor(size, owners);
    }

    /**
     * The owners and their guards: extra vectors that widen the gap at the last owner, and are never published. A product
     * costs as much as one that fills its last vector register, so guards fill it where that adds little to the rest.
     */
    public static int widthFor(int size, int owners) {
        long filled = (owners + LEAST_GUARDS + REGISTER_NUMBERS - 1L) / REGISTER_NUMBERS * REGISTER_NUMBERS;
        long plain = (long) owners + GUARDS;
        return (int) Math.min(size, 4 * filled <= 5 * plain ? filled : plain);
    }

    /** The blocks of Ritz vectors that a restart keeps. A filtered step is worth a restart of its own. */
    int keptBlocks() {
        return localSteps > 1 ? blocks - 2 : blocks / 3;
    }
}
