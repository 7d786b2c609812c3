package org.eigenpeel.coordinator.plan;

import org.eigenpeel.solver.method.Iteration;
import org.eigenpeel.solver.method.Lanczos;

/**
 * How the default method searches, as in {@link Iteration}, and what that takes of a group. Times are in seconds, and
 * {@code width} is the number of vectors in a block product.
 */
record Search(int window, int localSteps, int blocks, Lanczos lanczos, boolean wholeSpace) {

    /** Slow, but it takes the least memory. */
    static final Search NARROW = residuals(13, 1, 3);

    // For one thread. Only their ratios to the routes' rates decide anything.
    private static final double SEARCH_RATE = 25e9;
    private static final double LAPACK_RATE = 11e9;
    private static final double LANCZOS_STEP_SECONDS = 0.004;
    // Between a spectrum that falls quickly and a flat one, which nothing shows beforehand.
    private static final double PLAIN_ROUNDS = 24;

    static Search residuals(int window, int localSteps, int blocks) {
        return new Search(window, localSteps, blocks, Lanczos.NONE, false);
    }

    /** Lanczos, which hands over to this search if it is slow, as it must after a checkpoint. */
    Search after(Lanczos first) {
        return new Search(window, localSteps, blocks, first, false);
    }

    /** Lanczos on a float32 copy of the cells. A few plain rounds of all owners refine what it finds. */
    static Search onCopy(Lanczos first) {
        return new Search(first.window(), 1, Iteration.USUAL_BLOCKS, first.onRoughProducts(), false);
    }

    static Search whole(int components) {
        return new Search(components, 1, Iteration.USUAL_BLOCKS, Lanczos.NONE, true);
    }

    boolean isLanczos() {
        return lanczos.isUsed();
    }

    boolean rough() {
        return lanczos.rough();
    }

    int mostMoving() {
        return isLanczos() ? lanczos.window() : window;
    }

    /** The passes over the data in each of {@link #rounds}. */
    int passes() {
        return isLanczos() ? 1 : localSteps;
    }

    double width(double size, int owners) {
        return isLanczos()
                ? lanczos.width()
                : Iteration.widthFor((int) Math.min(Integer.MAX_VALUE, size), Math.min(owners, window));
    }

    /** The most numbers that a group holds, where {@code width} is that of the residuals. */
    double numbers(double size, int components, double width) {
        if (wholeSpace) {
            return size * (3 * size + 3.0 * components);
        }
        double vectors = Math.min(size + 2 * width, blocks * width) * 2
                + 3 * width
                + (localSteps > 1 ? 2.5 * width + components / 2.0 : 0);
        double columns = isLanczos() ? lanczos.window() + 2.0 * lanczos.spare() : 0;
        return size * Math.max(vectors, columns) + 6 * Math.pow(Math.max(Math.min(size, 6 * width), columns), 2);
    }

    /**
     * The rounds to expect, or the steps of Lanczos. Each extra group adds some, a narrow window needs more products, and
     * a filter replaces rounds.
     */
    double rounds(int components, int groups) {
        if (isLanczos()) {
            // The result may take a last product of each pair, which needs no work on the search space.
            return (lanczos.usualProducts(components) + 0.6 * components) / lanczos.width();
        }
        double turns = components <= window ? 1 : 0.3 + (0.6 + 8.0 / window) * components / window;
        double plain = PLAIN_ROUNDS * turns * (1 + (groups - 1) / 3.0);
        if (localSteps == 1) {
            return blocks < Iteration.USUAL_BLOCKS ? 2 * plain : plain;
        }
        // A deeper search space leaves the filter less to do.
        double depth = blocks == 3 ? 1.2 : 0.9;
        return 2 + depth * plain * (1.3 / localSteps + 0.04);
    }

    /** The work on the search space in one of those. */
    double seconds(double size, int components, int groups, double width, int threads) {
        if (isLanczos()) {
            double spare = lanczos.spare();
            double columns = Math.min(size, lanczos.window() + spare);
            double restarts = width / (0.7 * spare);
            double projections = (components + spare + 6 * width) * (16 + 6 * width);
            return size * (projections + restarts * columns * columns) / SEARCH_RATE / threads
                    + 2 * restarts * 5 * Math.pow(columns, 3) / LAPACK_RATE
                    + LANCZOS_STEP_SECONDS;
        }
        double columns = Math.min(size, blocks * width);
        double locked = components > window || groups > 1 ? components / 2.0 : 0;
        double perVector = 16 * columns + 4 * locked + 300 + (localSteps - 1) * (2 * (locked + width) + 60);
        return size * width * perVector / SEARCH_RATE / threads + 5 * Math.pow(columns, 3) / LAPACK_RATE;
    }

    static double wholeSpaceSeconds(double size, int components, int threads) {
        return (4.0 / 3 * size + 2.0 * components) * size * size / LAPACK_RATE / threads;
    }

    /** Such as "filter+21". */
    String label() {
        return isLanczos()
                ? (rough() ? "float32+" : "lanczos+") + lanczos.width() + "+" + lanczos.spare()
                : (wholeSpace ? "whole" : localSteps > 1 ? "filter" : "plain") + "+" + window;
    }

    /** Such as ", 45 at a time, 8 local steps". */
    String words(int components) {
        return wholeSpace
                ? ", whole space"
                : (components > mostMoving() ? ", " + mostMoving() + " at a time" : "")
                        + (isLanczos() ? ", Lanczos steps of " + lanczos.width() + " vectors" : "")
                        + (passes() > 1 ? ", " + localSteps + " local steps" : "");
    }
}
