package org.eigenpeel.solver.operator;

import org.eigenpeel.solver.linalg.BlasKernels;
import org.eigenpeel.solver.settings.Choice;
import org.eigenpeel.solver.settings.Method;
import org.eigenpeel.solver.settings.SolverSettings;

/** A way to get products with Σ from the input. */
public enum Route implements Choice {
    /** The d × d covariance, made in one pass. */
    COVARIANCE,
    /** The n × n Gram matrix, made in one pass over blocks of columns. A second pass maps its eigenvectors to Σ's. */
    GRAM,
    /** Ŷᵀ(Ŷ·B) from the rows themselves, dense or sparse. */
    ROWS,
    /** Ŷ(Ŷᵀ·B), whose vectors are shorter when there are fewer rows than columns. */
    SHORT_SIDE,
    /** The input is Σ. */
    MATRIX,
    /** One mini-batch a step. */
    STREAM,
    /** The caller's own block product. */
    GIVEN;

    /** What the cells allow when their products are summed. */
    public enum Cells {
        ANY(1),
        /** Float32 that nothing scales, under a tolerance that float32 products should meet. */
        FLOATS(1.5),
        /** Bytes that nothing scales, which multiply exactly in float32. */
        BYTES(2),
        /** The same with only 0, 1 and 2, whose products are looked up. */
        ALLELE_COUNTS(6);

        final double speedUp;

        Cells(double speedUp) {
            this.speedUp = speedUp;
        }
    }

    /**
     * What is known of a job before its rows are read.
     *
     * @param bytes the memory that its cells take
     * @param byColumns whether whole columns can be read without the rest
     */
    public record Input(
            double rows,
            double columns,
            boolean sparse,
            double bytes,
            boolean byColumns,
            Cells cells,
            int components,
            int threads,
            BlasKernels kernels) {

        /** So many rows of the same kind. */
        public Input withRows(double count) {
            return new Input(
                    count, columns, sparse, bytes / rows * count, byColumns, cells, components, threads, kernels);
        }

        public Input withComponents(int count) {
            return new Input(rows, columns, sparse, bytes, byColumns, cells, count, threads, kernels);
        }

        double entries() {
            return sparse ? bytes / 12 : rows * columns;
        }

        boolean isFloat64() {
            return bytes >= 8 * entries();
        }
    }

    /** Whether it forms a matrix, each node from its share of the data, and then needs the data no more in the rounds. */
    public boolean formsMatrix() {
        return this == COVARIANCE || this == GRAM;
    }

    /** Whether the owners' vectors have an entry for each row rather than for each column. */
    public boolean isShortSide() {
        return this == GRAM || this == SHORT_SIDE;
    }

    /** Whether the data is read, and shared among nodes, by columns. */
    public boolean isByColumns(boolean sparse) {
        return isShortSide() && !sparse;
    }

    /** Whether it can serve a job with these settings on a table. */
    public boolean suits(SolverSettings settings, Input in) {
        return switch (this) {
            case MATRIX -> settings.matrix();
            case STREAM -> settings.batch() != null;
            case GIVEN -> false;
            default ->
                !settings.matrix()
                        && settings.batch() == null
                        && (!isShortSide() || (settings.method() == Method.DAVIDSON && in.rows < in.columns));
        };
    }
}
