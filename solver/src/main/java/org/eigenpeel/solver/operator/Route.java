package org.eigenpeel.solver.operator;

import org.eigenpeel.solver.settings.Choice;
import org.eigenpeel.solver.settings.Method;
import org.eigenpeel.solver.settings.SolverSettings;

/**
 * A way to get products with Σ from the input, and what it costs. The rates are one AVX2 core's; only their ratios decide
 * anything, and those hold for AVX-512 too.
 */
public enum Route implements Choice {
    /** The d × d covariance, made in one pass. */
    COVARIANCE {
        @Override
        public Cost cost(Input in) {
            double square = in.columns * in.columns;
            double dense = in.rows * (square / in.squareRate() + in.columns / CELL_RATE);
            double perRow = in.entries() / in.rows;
            boolean byEntries = in.sparse && perRow < in.columns / 5;
            double once = byEntries
                    ? 0.6 * in.rows * perRow * perRow / SPARSE_SQUARE_RATE + in.entries() / ENTRY_RATE
                    : dense;
            return atHand("covariance in one pass", in, in.columns, once, byEntries ? 4 * square * in.threads : 0);
        }
    },
    /** The n × n Gram matrix, made in one pass over blocks of columns. A second pass maps its eigenvectors to Σ's. */
    GRAM {
        @Override
        public Cost cost(Input in) {
            double cells = in.rows * in.columns;
            double once = cells * (in.rows / in.squareRate() + 3 / CELL_RATE + 2 * in.components / THIN_RATE);
            return atHand("Gram matrix in one pass", in, in.rows, once, 0);
        }
    },
    /** Ŷᵀ(Ŷ·B) from the rows themselves, dense or sparse. */
    ROWS {
        @Override
        public Cost cost(Input in) {
            return overData(in.sparse ? "sparse operator" : "wide operator", in, in.columns, 4, 0);
        }
    },
    /** Ŷ(Ŷᵀ·B), whose vectors are shorter when there are fewer rows than columns. */
    SHORT_SIDE {
        @Override
        public Cost cost(Input in) {
            return overData(
                    in.sparse ? "sparse operator, short side" : "wide operator, short side",
                    in,
                    in.rows,
                    4,
                    1.5 * in.components);
        }
    },
    /** The input is Σ. */
    MATRIX {
        @Override
        public Cost cost(Input in) {
            return overData(in.sparse ? "sparse matrix" : "dense matrix", in, in.columns, 2, 0);
        }
    },
    /** One mini-batch a step. */
    STREAM {
        @Override
        public Cost cost(Input in) {
            return overData("mini-batches", in, in.columns, 4, 0);
        }
    },
    /** The caller's own block product. */
    GIVEN {
        @Override
        public Cost cost(Input in) {
            return new Cost("the caller's operator", in.columns, 0, 1, 1, 1, 1, 0, 0, 0, 16 * in.columns);
        }
    };

    private static final double SQUARE_RATE = 34e9;
    private static final double THIN_RATE = 30e9;
    private static final double DATA_RATE = 21e9;
    // The vector kernel is slow until it has been compiled.
    private static final double SPARSE_WARM_UP = 1;
    private static final double CELL_RATE = 1.2e9;
    private static final double MEMORY_RATE = 8e9;
    private static final double SPARSE_RATE = 4.5e9;
    private static final double SPARSE_SQUARE_RATE = 0.9e9;
    private static final double ENTRY_RATE = 0.1e9;
    private static final int SPARSE_REGISTER = 4;
    private static final double TILE_BYTES = 32 << 20;

    /** What the cells allow when their products are summed. */
    public enum Cells {
        ANY(1),
        /** Float32 that nothing scales, under a tolerance that float32 products should meet. */
        FLOATS(1.5),
        /** Bytes that nothing scales, which multiply exactly in float32. */
        BYTES(2),
        /** The same with only 0, 1 and 2, whose products are looked up. */
        ALLELE_COUNTS(6);

        private final double speedUp;

        Cells(double speedUp) {
            this.speedUp = speedUp;
        }
    }

    /**
     * What is known of a job before its rows are read.
     *
     * @param bytes the memory that its cells take
     */
    public record Input(
            double rows, double columns, boolean sparse, double bytes, Cells cells, int components, int threads) {

        double entries() {
            return sparse ? bytes / 12 : rows * columns;
        }

        double squareRate() {
            return cells.speedUp * SQUARE_RATE;
        }
    }

    /**
     * Times are in seconds of one thread, and memory in bytes on one node beside the rows and the search space.
     *
     * @param size the length of the owners' vectors
     * @param once the work before and after the rounds
     * @param pass the part of a block product that does not depend on its width
     * @param vector what each vector adds to that; {@code singleVector} is the same in float32
     * @param leastWidth the vectors that a narrower product is padded to
     * @param heapPerVector what each vector of a block product adds to the heap
     */
    public record Cost(
            String name,
            double size,
            double once,
            double pass,
            double vector,
            double singleVector,
            int leastWidth,
            double heap,
            double offHeap,
            double offHeapPerVector,
            double heapPerVector) {}

    public abstract Cost cost(Input in);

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
                        && (!isShortSide()
                                || (settings.method() == Method.DAVIDSON
                                        && in.rows < in.columns
                                        && !(this == GRAM && in.sparse)));
        };
    }

    private static Cost atHand(String name, Input in, double size, double once, double heap) {
        double square = size * size;
        double perThread = square * (in.cells == Cells.ANY ? 8 : 12)
                + Math.min(8 * in.rows * in.columns, TILE_BYTES + 4096 * size);
        return new Cost(
                name,
                size,
                once + 3 * square * in.threads / CELL_RATE,
                8 * square / MEMORY_RATE,
                2 * square / THIN_RATE,
                2 * square / THIN_RATE,
                1,
                heap,
                8 * square + in.threads * perThread,
                16 * size,
                0);
    }

    private static Cost overData(String name, Input in, double size, double operations, double laterVectors) {
        double entries = in.entries();
        double vector = operations * entries / (in.sparse ? SPARSE_RATE : DATA_RATE)
                + (in.sparse ? 5 * in.columns / CELL_RATE : 0);
        // Only float64 that is held by columns, or as a matrix, is multiplied where it lies.
        boolean inPlace = in.bytes >= 8 * entries && (operations == 2 || laterVectors > 0);
        double pass = (in.sparse || inPlace ? 1 : 3) * entries / CELL_RATE;
        double once = (in.sparse ? entries / ENTRY_RATE + SPARSE_WARM_UP : entries / CELL_RATE)
                + laterVectors * vector
                + (laterVectors > 0 ? 2 * pass : 0);
        double tiles = in.threads
                * Math.min(8 * in.rows * in.columns, Math.min(TILE_BYTES, 4096 * in.columns) + 32 * in.columns);
        return in.sparse
                ? new Cost(
                        name,
                        size,
                        once,
                        pass,
                        vector,
                        0.6 * vector,
                        SPARSE_REGISTER,
                        in.threads * Math.min(in.bytes, TILE_BYTES / 2),
                        0,
                        8 * in.columns,
                        8 * in.columns * (operations == 2 ? 1 : in.threads + 1))
                : new Cost(name, size, once, pass, vector, 0.7 * vector, 1, 0, tiles, 8 * size * (in.threads + 1), 0);
    }
}
