package org.eigenpeel.solver.moments;

import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.rows.WeightedRows;

/** Running sums over blocks of one kind. */
interface Sums {

    void add(WeightedRows rows);

    Moments moments();

    /** The error in the scatter. It comes before {@link #scatter}. */
    default Rounding rounding() {
        return Rounding.NONE;
    }

    /** The lower triangle of the rows' scatter about their own mean, if it was asked for. No rows can be added afterwards. */
    Tile scatter();
}
