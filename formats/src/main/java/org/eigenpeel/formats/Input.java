package org.eigenpeel.formats;

/** What a job runs on. */
public sealed interface Input permits Table, Input.Products {

    /** A caller's own symmetric matrix, known only by its products with vectors. */
    non-sealed interface Products extends Input {
        int size();

        /** Σx for each x in {@code vectors}. Calls never overlap. */
        double[][] multiply(double[][] vectors);
    }
}
