package org.eigenpeel.solver.operator;

import org.eigenpeel.solver.linalg.BlasKernels;
import org.eigenpeel.solver.moments.SparseColumns;
import org.eigenpeel.solver.operator.Route.Cells;
import org.eigenpeel.solver.operator.Route.Input;
import org.eigenpeel.solver.rows.BlockWidths;
import org.eigenpeel.solver.rows.SparseRows;

/**
 * What a {@link Route} costs. Memory is in bytes on one node, beside the rows and the search space. The rates are one
 * core's, with AVX2 unless they say otherwise; only their ratios decide anything.
 *
 * @param size the length of the owners' vectors
 * @param once the seconds of one thread before and after the rounds
 * @param heapPerVector what each vector of a block product adds to the heap
 */
public record Cost(
        String name,
        double size,
        double once,
        Product product,
        double heap,
        double offHeap,
        double offHeapPerVector,
        double heapPerVector) {

    private static final String GRAM_NAME = "Gram matrix in one pass";
    private static final double SQUARE_RATE = 34e9;
    private static final double THIN_RATE = 30e9;
    private static final double DATA_RATE = 21e9;
    private static final double AVX_512_SQUARE_RATE = 56e9;
    private static final double AVX_512_THIN_RATE = 85e9;
    // The vector kernel is slow until it has been compiled.
    private static final double SPARSE_WARM_UP = 1;
    private static final double CELL_RATE = 1.2e9;
    // Cells a second: from memory, converted and centred on the way, and packed by BLAS for one half of a product.
    private static final double SWEEP_RATE = 2.8e9;
    private static final double CONVERSION_RATE = 1.6e9;
    private static final double PACKING_RATE = 1.5e9;
    // A tile of longer rows leaves the cache between its conversion and its products.
    private static final double CACHED_COLUMNS = 10_000;
    private static final double UNPACKED_VECTORS = 9;
    private static final double SPARSE_RATE = 4.5e9;
    private static final double SPARSE_SQUARE_RATE = 0.9e9;
    // The share of columns, or rows, that are fuller than an entry's own. Words and genes vary more than samples.
    private static final double FULLER_COLUMNS = 0.3;
    private static final double FULLER_ROWS = 0.5;
    private static final double STRIP_RATE = 7e9;
    private static final double AVX_512_STRIP_RATE = 10e9;
    private static final double ENTRY_RATE = 0.1e9;
    // Bytes a second: turned into columns in fresh memory, and read again from the file cache.
    private static final double TURNING_RATE = 3e9;
    private static final double REREAD_RATE = 9e9;
    private static final double REFINING_PASSES = 2;
    // A second run has its own start, and its own code to compile.
    private static final double REFINING_WARM_UP = 0.5;
    private static final int SPARSE_REGISTER = 4;
    private static final double TILE_BYTES = 32 << 20;

    /**
     * The seconds that one thread takes over a block product.
     *
     * @param pass the part that does not depend on its width
     * @param packing what BLAS adds to that; a few vectors go one by one instead, which costs a share of it each
     * @param vector what each vector adds; {@code singleVector} is the same in float32
     * @param leastWidth the vectors whose time a narrower product takes too
     */
    public record Product(double pass, double packing, double vector, double singleVector, int leastWidth) {
        public double seconds(double width, boolean single) {
            return pass
                    + packing * Math.min(1, width / UNPACKED_VECTORS)
                    + Math.max(width, leastWidth) * (single ? singleVector : vector);
        }

        Product atLeast(int width) {
            return new Product(pass, packing, vector, singleVector, width);
        }
    }

    public static Cost of(Route route, Input in) {
        return switch (route) {
            case COVARIANCE -> covariance(in);
            case GRAM -> gram(in);
            case SHORT_SIDE -> shortSide(in);
            case ROWS ->
                in.sparse()
                        ? overEntries("sparse operator", in, in.columns(), 2)
                        : overCells("wide operator", in, in.columns(), 2, in.columns() > CACHED_COLUMNS ? 2 : 1);
            case MATRIX -> in.sparse() ? overEntries("sparse matrix", in, in.columns(), 1) : denseMatrix(in);
            case STREAM ->
                in.sparse()
                        ? overEntries("mini-batches", in, in.columns(), 2)
                        : overCells("mini-batches", in, in.columns(), 2, 1);
            case GIVEN ->
                new Cost(
                        "the caller's operator",
                        in.columns(),
                        0,
                        new Product(1, 0, 1, 1, 1),
                        0,
                        0,
                        0,
                        16 * in.columns());
        };
    }

    /** The same for rounds on a float32 copy of dense cells, which takes half the time of float64 cells that lie ready. */
    public static Cost onCopy(Route route, Input in) {
        Cost stored = of(route, in);
        double cells = in.entries();
        // Fewer vectors take more steps, each of which waits for the cells. More are packed, which is slow in float32.
        int width = in.kernels() == BlasKernels.AVX_512 ? 8 : 4;
        Product ready = denseProduct(in, cells / 2, 2, 0, DATA_RATE).atLeast(width);
        // The input is read twice more. Its float64 product is then refined in a few rounds.
        double once = REFINING_WARM_UP
                + cells / 2 / CELL_RATE
                + 2 * in.bytes() / REREAD_RATE
                + denseProduct(in, cells, 2, 2, DATA_RATE).seconds(in.components(), false)
                + REFINING_PASSES * ready.seconds(in.components(), false);
        int cellBytes = (int) (in.bytes() / cells);
        double blocks = route.isShortSide()
                ? in.threads() * in.rows() * BlockWidths.toCopy((long) in.rows(), cellBytes) * cellBytes
                : 0;
        // Three blocks of known vectors, their images and the rests.
        double known =
                8 * (route.isShortSide() ? 5 * in.columns() + 8 * in.rows() : 7 * in.columns()) * in.components();
        return new Cost(
                stored.name,
                stored.size,
                once,
                ready,
                stored.heap,
                stored.offHeap + blocks + known,
                2 * stored.offHeapPerVector,
                stored.heapPerVector);
    }

    private static Cost covariance(Input in) {
        double square = in.columns() * in.columns();
        double dense = in.rows() * (square / squareRate(in) + in.columns() / CELL_RATE);
        boolean byEntries = in.sparse() && in.entries() / in.rows() < in.columns() / 5;
        double once = byEntries ? sparseSquare(in, in.columns(), FULLER_COLUMNS) : dense;
        return atHand("covariance in one pass", in, in.columns(), once, byEntries ? 4 * square * in.threads() : 0);
    }

    private static Cost gram(Input in) {
        if (in.sparse()) {
            // The entries are turned into columns for each of the two passes.
            double passes = in.entries() * (2 / ENTRY_RATE + 2 * in.components() / THIN_RATE);
            double perThread = 4 * in.rows() * in.rows()
                    + 48 * Math.min(in.entries(), SparseColumns.runEntries(in.rows()))
                    + 8 * in.rows() * in.components();
            double once = sparseSquare(in, in.rows(), FULLER_ROWS) + passes;
            return atHand(GRAM_NAME, in, in.rows(), once, in.threads() * perThread);
        }
        double cells = in.rows() * in.columns();
        double once = cells * (in.rows() / squareRate(in) + 3 / CELL_RATE + 2 * in.components() / THIN_RATE);
        return atHand(GRAM_NAME, in, in.rows(), once, 0);
    }

    private static Cost shortSide(Input in) {
        // Held by columns, float64 is multiplied where it lies. Rows are cut into columns, and converted for each
        // half.
        int conversions = !in.byColumns() ? 3 : in.isFloat64() ? 0 : 1;
        Cost rounds = in.sparse()
                ? overEntries("sparse operator, short side", in, in.rows(), 2)
                : overCells("wide operator, short side", in, in.rows(), 2, conversions);
        double turning = in.byColumns() ? in.bytes() / TURNING_RATE : 0;
        // Three more halves make the long vectors and measure their residuals.
        return rounds.plus(turning + 1.5 * rounds.product.seconds(in.components(), false));
    }

    private static Cost denseMatrix(Input in) {
        Cost whole = overCells("dense matrix", in, in.columns(), 1, in.isFloat64() ? 0 : 1);
        // A triangle takes eight vectors at once in little more time than four one by one.
        return Matrix.suitsTriangle(in.columns(), false) ? whole.with(whole.product.atLeast(8)) : whole;
    }

    private Cost with(Product other) {
        return new Cost(name, size, once, other, heap, offHeap, offHeapPerVector, heapPerVector);
    }

    private Cost plus(double seconds) {
        return new Cost(name, size, once + seconds, product, heap, offHeap, offHeapPerVector, heapPerVector);
    }

    private static Cost atHand(String name, Input in, double size, double once, double heap) {
        double square = size * size;
        double perThread = square * (in.cells() == Cells.ANY ? 8 : 12)
                + Math.min(8 * in.rows() * in.columns(), TILE_BYTES + 4096 * size);
        return new Cost(
                name,
                size,
                once + 3 * square * in.threads() / CELL_RATE,
                denseProduct(in, square, 1, 0, THIN_RATE),
                heap,
                8 * square + in.threads() * perThread,
                16 * size,
                0);
    }

    /** A product has two {@code halves} with rows of data, and one with a matrix. */
    private static Cost overEntries(String name, Input in, double size, int halves) {
        double entries = in.entries();
        double vector = 2 * halves * entries / SPARSE_RATE + 5 * in.columns() / CELL_RATE;
        return new Cost(
                name,
                size,
                entries / ENTRY_RATE + SPARSE_WARM_UP,
                new Product(entries / CELL_RATE, 0, vector, 0.6 * vector, SPARSE_REGISTER),
                in.threads() * Math.min(in.bytes(), TILE_BYTES / 2),
                0,
                8 * in.columns(),
                8 * in.columns() * (halves == 1 ? 1 : in.threads() + 1));
    }

    private static Cost overCells(String name, Input in, double size, int halves, int conversions) {
        double cells = in.entries();
        double tiles =
                in.threads() * Math.min(8 * cells, Math.min(TILE_BYTES, 4096 * in.columns()) + 32 * in.columns());
        return new Cost(
                name,
                size,
                cells / CELL_RATE,
                denseProduct(in, cells, halves, conversions, DATA_RATE),
                0,
                tiles,
                8 * size * (in.threads() + 3),
                0);
    }

    private static double stripRate(Input in) {
        return in.kernels() == BlasKernels.AVX_512 ? AVX_512_STRIP_RATE : STRIP_RATE;
    }

    /** The seconds to sum the outer products of sparse vectors of this {@code size}, which hold all the entries. */
    private static double sparseSquare(Input in, double size, double fuller) {
        double perVector = in.entries() * size / (in.rows() * in.columns());
        double perEntry = Math.min(0.6 * perVector / SPARSE_SQUARE_RATE, fuller * size / stripRate(in));
        // Each thread sums on the heap and then reorders its sums, in memory as slow to fill as the entries'.
        double fresh = in.entries() + size * size * (3 * in.threads() + 1);
        double warmUp = in.entries() < SparseRows.BLOCK_ENTRIES ? 0 : SPARSE_WARM_UP;
        return in.entries() * perEntry + fresh / ENTRY_RATE + warmUp;
    }

    private static double squareRate(Input in) {
        return in.cells().speedUp * (in.kernels() == BlasKernels.AVX_512 ? AVX_512_SQUARE_RATE : SQUARE_RATE);
    }

    /** One that sweeps dense cells, and multiplies each {@code halves} times, at this {@code rate} with AVX2. */
    private static Product denseProduct(Input in, double count, int halves, int conversions, double rate) {
        boolean packs = in.kernels() == BlasKernels.PACKING;
        double vector = 2 * halves * count / (packs ? rate : AVX_512_THIN_RATE);
        double pass = count / SWEEP_RATE + conversions * count / CONVERSION_RATE;
        return new Product(pass, packs ? halves * count / PACKING_RATE : 0, vector, vector, 1);
    }
}
