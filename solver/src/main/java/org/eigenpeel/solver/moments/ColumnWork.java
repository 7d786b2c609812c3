package org.eigenpeel.solver.moments;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.BlasKernels;
import org.eigenpeel.solver.linalg.Conversion;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.ThinProducts;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.ColumnBlocks;
import org.eigenpeel.solver.rows.DenseRows;
import org.jspecify.annotations.Nullable;

/** Measures some of a {@link ColumnSurvey}'s blocks, and sums their Gram matrix. One thread uses it at a time. */
final class ColumnWork {
    private static final int RUN_COLUMNS = 512;
    // AVX-512 kernels turn cells without packing them, and then multiply them the same way.
    private static final boolean TURNING_IS_SLOW = BlasKernels.IN_USE != BlasKernels.AVX_512;

    private final ColumnBlocks blocks;
    private final Scaling scaling;
    private final Moments moments;
    private final Standardisation standard;
    private final @Nullable Tile float32;

    private final @Nullable Tile part;
    private final @Nullable Tile integers;
    private final Arena arena;
    private final Scratch tiles;
    private final ColumnMoments columns;
    private final RowMajorMoments rowMajor;
    private final ByteColumns bytes;
    private @Nullable ExactScatter exact;
    private @Nullable OuterSum inFloat64;

    /** What all the work reads, and where each writes its own columns' results. */
    record Shared(
            ColumnBlocks blocks,
            Scaling scaling,
            boolean fillsGaps,
            Moments moments,
            Standardisation standard,
            int[] missing,
            @Nullable Tile float32) {}

    /** Any Gram matrix goes to {@code part}, or to {@code integers} where it is exact. */
    ColumnWork(Shared shared, @Nullable Tile part, @Nullable Tile integers, Arena arena) {
        blocks = shared.blocks();
        scaling = shared.scaling();
        moments = shared.moments();
        standard = shared.standard();
        float32 = shared.float32();
        this.integers = integers;
        this.part = part;
        this.arena = arena;
        tiles = new Scratch(arena);
        columns = new ColumnMoments(moments, shared.missing(), shared.fillsGaps(), blocks.weights(), arena);
        rowMajor = new RowMajorMoments(moments, arena);
        bytes = new ByteColumns(arena);
    }

    /** Bytes that are only centred can be multiplied as they are, and their Gram matrix centred afterwards. */
    static boolean sumsExactly(ColumnBlocks blocks, Scaling scaling, int cellBytes) {
        return cellBytes == 1
                && blocks.weights() == null
                && scaling.isNone()
                && scaling.settings().center();
    }

    boolean hasPart() {
        return inFloat64 != null;
    }

    Tile part() {
        return requireNonNull(part);
    }

    boolean hasIntegers() {
        return exact != null;
    }

    Tile integers() {
        return requireNonNull(integers);
    }

    void add(ColumnBlocks.Stored block, int index) {
        int first = blocks.firstColumn(index);
        if (part != null && sumsExactly(blocks, scaling, block.type().bytes())) {
            addExactly(block.byRows(), first);
            return;
        }
        boolean gaps = false;
        for (int from = addAsTheyLie(block, first); from < block.columns(); from += RUN_COLUMNS) {
            DenseRows run = block.byColumns(from, Math.min(block.columns(), from + RUN_COLUMNS));
            for (int done = 0; done < run.rows(); ) {
                Tile tile = roomFor(index, from + done, run.rows() - done);
                gaps |= standardise(run.slice(done, done + tile.columns()), tile, first + from + done);
                if (float32 != null) {
                    Conversion.copy(tile, float32.columns(first + from + done, first + from + done + tile.columns()));
                }
                if (inFloat64 != null) {
                    inFloat64.dropZeros(standard.weight(), first + from + done, tile.columns());
                }
                done += tile.columns();
            }
        }
        if (gaps) {
            double[] means = new double[block.columns()];
            Arrays.setAll(means, j -> moments.origin()[first + j] + moments.offset()[first + j]);
            blocks.fillWith(index, means);
        }
    }

    /** Adds as many leading columns as can do without being turned, and returns their number. */
    private int addAsTheyLie(ColumnBlocks.Stored block, int first) {
        boolean plain =
                part != null && blocks.weights() == null && scaling.settings().center();
        if (!(plain && TURNING_IS_SLOW && block.liesByRows() && Conversion.isNative(block.byRows()))) {
            return 0;
        }
        for (int from = 0; from < block.columns(); from += RUN_COLUMNS) {
            Tile tile = tiles.tile(Math.min(RUN_COLUMNS, block.columns() - from), blocks.rows(), false);
            if (!rowMajor.measure(Conversion.copyColumns(block.byRows(), from, tile), first + from)) {
                return from;
            }
            settle(first + from, tile.rows());
            if (!scaling.isNone()) {
                RootWeights.scaleRows(
                        tile, Arrays.copyOfRange(standard.weight(), first + from, first + from + tile.rows()));
            }
            float64Sum().addRows(tile);
        }
        return block.columns();
    }

    private OuterSum float64Sum() {
        if (inFloat64 == null) {
            inFloat64 = new OuterSum(part(), arena);
        }
        return inFloat64;
    }

    void finish() {
        if (exact != null) {
            exact.total();
        }
        if (inFloat64 != null) {
            inFloat64.total();
        }
    }

    /** Where up to {@code most} columns of a block go, from its column {@code from} on. */
    private Tile roomFor(int index, int from, int most) {
        int count = Math.min(most, Math.max(1, ThinProducts.CACHED_CELLS / blocks.rows()));
        if (part != null) {
            return float64Sum().next(count);
        }
        DenseRows held = blocks.held(index);
        return held != null && held.type() == CellType.FLOAT64
                ? Conversion.tileOf(held.slice(from, from + count), tiles)
                : tiles.tile(blocks.rows(), count, false);
    }

    /** Measures columns that are given as rows, and leaves them in the tile as those of Ŷ. Returns whether they had gaps. */
    private boolean standardise(DenseRows cells, Tile tile, int first) {
        boolean centred = scaling.settings().center();
        // The tile may be the cells' own memory.
        Tile measured = centred ? tile : tiles.tile(tile.rows(), tile.columns(), false);
        boolean gaps = columns.measure(Conversion.copy(cells, measured), first);
        settle(first, tile.columns());
        if (!centred) {
            columns.weighCells(Conversion.copy(cells, tile), first);
        }
        for (int j = 0; !scaling.isNone() && j < tile.columns(); j++) {
            Blas.scale(tile.column(j), standard.weight()[first + j]);
        }
        return gaps;
    }

    private void addExactly(DenseRows cells, int first) {
        exact = exact == null ? new ExactScatter(integers(), arena) : exact;
        boolean ternary = TernaryScatter.pays(blocks.rows(), blocks.columns()) && TernaryScatter.suits(cells);
        for (int from = 0; from < cells.columns(); from += ExactScatter.TERMS) {
            int count = Math.min(ExactScatter.TERMS, cells.columns() - from);
            if (ternary) {
                exact.ternary().add(cells, from, count, moments, first + from);
            } else {
                exact.add(bytes.widen(cells, from, count, moments, first + from), true);
            }
        }
        settle(first, cells.columns());
    }

    /** Works out how these columns are standardised, from their moments so far. */
    private void settle(int first, int count) {
        boolean centred = scaling.settings().center();
        for (int j = first; j < first + count; j++) {
            double mean = moments.origin()[j] + moments.offset()[j];
            standard.mean()[j] = centred ? mean : 0;
            standard.meanRest()[j] = centred ? (moments.origin()[j] - mean) + moments.offset()[j] : 0;
            standard.weight()[j] = scaling.weight(
                    blocks.first() + j, mean, moments.squares()[j] / standard.divisor(), moments.varies()[j]);
        }
    }
}
