package org.eigenpeel.solver.moments;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Conversion;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.ThinProducts;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Triangles;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.ColumnBlocks;
import org.eigenpeel.solver.rows.DenseRows;
import org.jspecify.annotations.Nullable;

/**
 * One pass over blocks of whole columns. Each block gives its own columns' moments, so the same pass can centre and scale it
 * and add it to the n × n Gram matrix ŶŶᵀ.
 */
public final class ColumnSurvey {
    // A spare partial sum is worth its memory only while that is little.
    private static final int MOST_ROWS_FOR_A_SPARE = 2000;
    private static final int RUN_COLUMNS = 512;
    // More sums would wait for each other to add to one total of integers.
    private static final int SHARERS = 4;

    private final ColumnBlocks blocks;
    private final Scaling scaling;
    private final boolean fillsGaps;
    private final Moments moments;
    private final Standardisation standard;
    private final int[] missing;
    private final AtomicLong readNanos = new AtomicLong();
    private @Nullable Tile gram;
    private @Nullable Tile float32;

    /** Without {@code fillsGaps}, a missing cell is a fault unless its whole column is missing. */
    public ColumnSurvey(ColumnBlocks blocks, Scaling scaling, boolean fillsGaps) {
        this.blocks = blocks;
        this.scaling = scaling;
        this.fillsGaps = fillsGaps;
        int size = blocks.columns();
        moments = Moments.blank(blocks.rows(), blocks.mass(), size);
        standard = new Standardisation(
                blocks.rows(),
                moments.divisor(),
                new double[size],
                new double[size],
                new double[size],
                new boolean[size],
                0);
        missing = new int[size];
    }

    public Moments moments() {
        return moments;
    }

    /** For this share's columns, with no trace. */
    public Standardisation standardisation() {
        return standard;
    }

    /** How many cells of each column were missing. */
    public int[] missing() {
        return missing;
    }

    /** The time that a lane spent reading, on average. */
    public double readSeconds() {
        return readNanos.get() / 1e9;
    }

    /** The lower triangle of this share's part of ŶŶᵀ over the divisor. */
    public Tile gram() {
        return requireNonNull(gram);
    }

    /** Has the pass leave a {@link #float32Copy} in {@code arena}. */
    public void keepCopy(Arena arena) {
        float32 = arena.tile(blocks.rows(), blocks.columns(), true);
    }

    /** Ŷ in the cells' own scale, if that was asked for. */
    public @Nullable Tile float32Copy() {
        return float32;
    }

    /**
     * Makes the pass, leaving any Gram matrix in {@code arena}, or else Ŷ in the float64 blocks that are held.
     * {@code progress} hears of each block's columns.
     */
    public void run(boolean withGram, Lanes lanes, Arena arena, IntConsumer progress) {
        int rows = blocks.rows();
        try (Arena scratch = new Arena()) {
            gram = withGram ? arena.tile(rows, rows) : null;
            boolean inAnyOrder = !withGram || sumsExactly(blocks.cellBytes());
            List<Sum> work = sums(inAnyOrder || rows > MOST_ROWS_FOR_A_SPARE ? lanes.count() : lanes.sums(), scratch);
            Lanes.SumTask task = (index, sum, lane) -> {
                long start = System.nanoTime();
                ColumnBlocks.Stored block = withGram ? blocks.readStored(index, lane) : blocks.readAndKeep(index, lane);
                readNanos.addAndGet((System.nanoTime() - start) / lanes.count());
                work.get(sum).add(block, index);
                progress.accept(block.columns());
            };
            if (inAnyOrder) {
                lanes.forEach(blocks.count(), (index, lane) -> task.run(index, lane, lane));
            } else {
                lanes.deal(blocks.count(), work.size(), task);
            }
            if (!fillsGaps && missing.length > 0 && Arrays.stream(missing).allMatch(gaps -> gaps > 0)) {
                throw ColumnMoments.unusable();
            }
            if (gram != null) {
                lanes.forEach(work.size(), (sum, lane) -> work.get(sum).finish());
                addUp(work, gram);
            }
        }
    }

    /** Bytes that are only centred can be multiplied as they are, and their Gram matrix centred afterwards. */
    private boolean sumsExactly(int cellBytes) {
        return cellBytes == 1
                && blocks.weights() == null
                && scaling.isNone()
                && scaling.settings().center();
    }

    /** The Gram matrix itself takes the first sum of the usual kind. Tiles that stay unused take no memory. */
    private List<Sum> sums(int count, Arena scratch) {
        Tile total = gram;
        if (total == null) {
            return Stream.generate(() -> new Sum(null, null, scratch))
                    .limit(count)
                    .toList();
        }
        boolean mostlyExact = sumsExactly(blocks.cellBytes());
        List<Sum> sums = new ArrayList<>();
        Tile integers = mostlyExact ? total : scratch.tile(total.rows(), total.rows());
        for (int sum = 0; sum < count; sum++) {
            integers = sum == 0 || sum % SHARERS != 0 ? integers : scratch.tile(total.rows(), total.rows());
            sums.add(new Sum(
                    sum == 0 && !mostlyExact ? total : scratch.tile(total.rows(), total.rows()), integers, scratch));
        }
        return sums;
    }

    private void addUp(List<Sum> work, Tile total) {
        if (work.stream().anyMatch(sum -> sum.exact != null)) {
            Tile integers = requireNonNull(work.get(0).integers);
            addTo(integers, work.stream().filter(sum -> sum.exact != null).map(sum -> sum.integers));
            GramCentring.ofIntegers(integers);
            addTo(total, Stream.of(integers));
        }
        addTo(total, work.stream().filter(sum -> sum.inFloat64 != null).map(sum -> sum.part));
        Triangles.scale(total, 1 / standard.divisor());
    }

    /** Sums may share tiles, with each other and with the total. */
    private static void addTo(Tile total, Stream<@Nullable Tile> parts) {
        parts.distinct()
                .filter(part -> !total.equals(part))
                .forEach(part -> Triangles.add(total, requireNonNull(part)));
    }

    /** The Gram matrix of some blocks. One thread uses it at a time. */
    private final class Sum {

        private final @Nullable Tile part;
        private final @Nullable Tile integers;
        private final Arena arena;
        private final Scratch tiles;
        private final ColumnMoments columns;
        private final ByteColumns bytes;
        private @Nullable ExactScatter exact;
        private @Nullable OuterSum inFloat64;

        Sum(@Nullable Tile part, @Nullable Tile integers, Arena arena) {
            this.integers = integers;
            this.part = part;
            this.arena = arena;
            tiles = new Scratch(arena);
            columns = new ColumnMoments(moments, missing, fillsGaps, blocks.weights(), arena);
            bytes = new ByteColumns(arena);
        }

        void add(ColumnBlocks.Stored block, int index) {
            int first = blocks.firstColumn(index);
            if (part != null && sumsExactly(block.type().bytes())) {
                addExactly(block.byRows(), first);
                return;
            }
            boolean gaps = false;
            for (int from = 0; from < block.columns(); from += RUN_COLUMNS) {
                DenseRows run = block.byColumns(from, Math.min(block.columns(), from + RUN_COLUMNS));
                for (int done = 0; done < run.rows(); ) {
                    Tile tile = roomFor(index, from + done, run.rows() - done);
                    gaps |= standardise(run.slice(done, done + tile.columns()), tile, first + from + done);
                    if (float32 != null) {
                        Conversion.copy(
                                tile, float32.columns(first + from + done, first + from + done + tile.columns()));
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
                inFloat64 = inFloat64 == null ? new OuterSum(part, arena) : inFloat64;
                return inFloat64.next(count);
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
            exact = exact == null ? new ExactScatter(requireNonNull(integers), arena) : exact;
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
}
