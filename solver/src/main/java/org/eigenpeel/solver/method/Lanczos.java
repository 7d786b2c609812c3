package org.eigenpeel.solver.method;

/**
 * The shape of a search by block Lanczos.
 *
 * @param window the most owners that move at a time
 * @param width the vectors that a step multiplies; 0 for no such search
 */
public record Lanczos(int window, int width) {

    public static final Lanczos NONE = new Lanczos(0, 0);

    // Between a spectrum that falls quickly and a flat one, which nothing shows beforehand.
    private static final double DEPTH = 30;
    private static final double PRODUCTS_PER_PAIR = 5;

    public boolean isUsed() {
        return width > 0;
    }

    /** The columns that the basis has beyond one for each moving owner. */
    public int spare() {
        return Math.max(6 * Math.max(4, width), window / 2);
    }

    /** The products that this many pairs usually take. Each further turn of the window starts from a shallow basis. */
    public double usualProducts(int pairs) {
        return DEPTH * width * Math.max(1, 2.0 * pairs / window - 1) + PRODUCTS_PER_PAIR * pairs;
    }
}
