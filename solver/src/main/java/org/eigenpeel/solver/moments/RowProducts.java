package org.eigenpeel.solver.moments;

import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.rows.WeightedRows;

/** The sum S of x·xᵀ over rows x, or just its diagonal. */
interface RowProducts {

    /** Adds these rows, as {@code deviations} gives them. */
    void add(WeightedRows rows, Deviations deviations);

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
