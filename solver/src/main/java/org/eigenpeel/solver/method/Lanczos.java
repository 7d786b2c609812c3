package org.eigenpeel.solver.method;

/**
 * The shape of a search by block Lanczos.
 *
 * @param window the most owners that move at a time
 * @param width the vectors that a step multiplies; 0 for no such search
 * @param spare the columns that the basis has beyond one for each moving owner
 * @param steps the most that a round takes
 * @param rough whether its products are those of a float32 copy
 */
public record Lanczos(int window, int width, int spare, int steps, boolean rough) {

    public static final Lanczos NONE = new Lanczos(0, 0, 0, 0, false);

    private static final int LEAST_STEPS = 6;
    // Only between rounds do owners lock, and does a job show its progress or save it.
    private static final int DEAR_STEPS = 12;
    private static final double ROUND_SECONDS = 0.15;
    // Between a spectrum that falls quickly and a flat one, which nothing shows beforehand.
    private static final double DEPTH_OF_EIGHT = 30;
    private static final double PRODUCTS_PER_PAIR = 3.5;

    /** With {@code times} the least spare columns. More of them save steps, and make each dearer. */
    public static Lanczos of(int window, int width, int times) {
        return new Lanczos(
                window, width, times * Math.max(LEAST_STEPS * Math.max(4, width), window / 2), DEAR_STEPS, false);
    }

    public Lanczos onRoughProducts() {
        return new Lanczos(window, width, spare, steps, true);
    }

    /** Quick steps make longer rounds, as the end of one then costs as much as several steps. */
    public Lanczos withStepsOf(double seconds) {
        return new Lanczos(window, width, spare, (int) Math.max(DEAR_STEPS, ROUND_SECONDS / seconds), rough);
    }

    public boolean isUsed() {
        return width > 0;
    }

    /** The products that this many pairs usually take. Each further turn of the window starts from a shallow basis. */
    public double usualProducts(int pairs) {
        double restartLoss = Math.pow((double) LEAST_STEPS * width / spare, 0.3);
        // A wider block sees a wider gap, and needs fewer steps.
        double depth = DEPTH_OF_EIGHT * Math.pow(8.0 / width, 0.3);
        return depth * restartLoss * width * Math.max(1, (double) pairs / window) + PRODUCTS_PER_PAIR * pairs;
    }
}
