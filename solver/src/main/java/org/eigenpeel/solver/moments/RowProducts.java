package org.eigenpeel.solver.moments;

import org.eigenpeel.solver.linalg.Tile;

/** The sum S of x·xᵀ over rows x, or just its diagonal. */
interface RowProducts {

    void add(double[] row);

    /** S += weight·x·xᵀ, in float64. */
    void addOuter(double weight, double[] x);

    double[] diagonal();

    /** S's lower triangle. */
    Tile lower();

    /** The error in {@link #lower}. */
    default Rounding rounding() {
        return Rounding.NONE;
    }
}
