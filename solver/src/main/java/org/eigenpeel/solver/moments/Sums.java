package org.eigenpeel.solver.moments;

import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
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

    /** lower += weight·x·xᵀ. */
    static void addOuter(Tile lower, double weight, double[] x) {
        try (Arena arena = new Arena()) {
            Tile column = arena.tile(x.length, 1);
            column.write(0, x);
            for (int j = 0; j < x.length; j++) {
                Blas.add(lower.column(j).rows(j, x.length), weight * x[j], column.rows(j, x.length));
            }
        }
    }
}
