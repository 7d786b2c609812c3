package org.eigenpeel.solver.moments;

import org.eigenpeel.solver.rows.WeightedRows;

/** Running sums over blocks of one kind. */
interface Sums {

    void add(WeightedRows rows);

    Moments moments();

    /** The error in the scatter. It comes before the scatter is taken. */
    default Rounding rounding() {
        return Rounding.NONE;
    }
}
