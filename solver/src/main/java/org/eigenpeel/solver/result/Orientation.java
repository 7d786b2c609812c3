package org.eigenpeel.solver.result;

import java.nio.DoubleBuffer;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Vectors;

/** Fixes a component's length and sign. It goes through BLAS in pieces, as Java's loops would be done before the JIT is. */
public final class Orientation {
    private static final int PIECE = 2048;

    private final double[] vector;
    private final Tile room;
    private final DoubleBuffer cells;

    private Orientation(double[] vector, Arena arena) {
        this.vector = vector;
        room = arena.tile(Math.min(PIECE, vector.length), 2);
        cells = room.bytes().asDoubleBuffer();
    }

    /** Gives a vector unit length and a positive largest entry. Of entries within {@code tie} of that, the first counts. Returns the factor that did it. */
    public static double fix(double[] vector, double tie) {
        try (Arena arena = new Arena()) {
            return new Orientation(vector, arena).fix(tie);
        }
    }

    private double fix(double tie) {
        double[] largest = new double[(vector.length + PIECE - 1) / PIECE];
        double squares = 0;
        for (int index = 0; index < largest.length; index++) {
            Tile piece = piece(index);
            largest[index] = Math.abs(cells.get(Blas.placeOfLargest(piece)));
            squares += Blas.dot(piece, piece);
        }
        double least = Vectors.largest(largest) * (1 - tie);
        double[] leading = piece(Vectors.firstAtLeast(largest, least)).read(0);
        double factor = Math.signum(leading[Vectors.firstAtLeast(leading, least)]) / Math.sqrt(squares);
        scale(factor);
        return factor;
    }

    /** Adding to 0 turns −0 into 0. */
    private void scale(double factor) {
        for (int from = 0; from < vector.length; from += PIECE) {
            Tile piece = piece(from / PIECE);
            Tile scaled = room.column(1).rows(0, piece.rows());
            scaled.clear();
            Blas.add(scaled, factor, piece);
            cells.get(room.rows(), vector, from, piece.rows());
        }
    }

    private Tile piece(int index) {
        int count = Math.min(PIECE, vector.length - index * PIECE);
        cells.put(0, vector, index * PIECE, count);
        return room.column(0).rows(0, count);
    }
}
