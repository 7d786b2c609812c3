package org.eigenpeel.solver.method;

import java.util.List;
import org.eigenpeel.solver.linalg.Matrix;

/** A vector in the pieces in which it was published. All owners on a node share the pieces, so nobody joins them. */
public record Chunks(List<double[]> pieces) {
    public static final Chunks NONE = new Chunks(List.of());

    public static Chunks of(double[] vector) {
        return new Chunks(List.of(vector));
    }

    /** Writes the vector into a one-column matrix. */
    void copyTo(Matrix column) {
        int from = 0;
        for (double[] piece : pieces) {
            column.rows(from, from + piece.length).setColumn(0, piece);
            from += piece.length;
        }
    }
}
