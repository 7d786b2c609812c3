package org.eigenpeel.solver.moments;

import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Triangles;
import org.eigenpeel.solver.rows.WeightedRows;

/** All products in float64, a tile of rows at a time. */
final class DoubleProducts implements RowProducts {
    private final OuterSum sum;

    DoubleProducts(int size, Arena arena) {
        sum = new OuterSum(arena.tile(size, size), arena);
    }

    @Override
    public void add(WeightedRows rows, Deviations deviations) {
        for (int from = 0; from < rows.rows(); ) {
            Tile room = sum.next(rows.rows() - from);
            deviations.write(rows.slice(from, from + room.columns()), room);
            from += room.columns();
        }
    }

    @Override
    public void addOuter(double weight, double[] x) {
        Triangles.addOuter(lower(), weight, x);
    }

    @Override
    public double[] diagonal() {
        return Triangles.diagonal(lower());
    }

    @Override
    public Tile lower() {
        return sum.total();
    }
}
