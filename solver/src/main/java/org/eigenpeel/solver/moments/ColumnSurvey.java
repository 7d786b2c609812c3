package org.eigenpeel.solver.moments;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Triangles;
import org.eigenpeel.solver.rows.ColumnBlocks;
import org.jspecify.annotations.Nullable;

/**
 * One pass over blocks of whole columns. Each block gives its own columns' moments, so the same pass can centre and scale it
 * and add it to the n × n Gram matrix ŶŶᵀ.
 */
public final class ColumnSurvey {
    // A spare partial sum is worth its memory only while that is little.
    private static final int MOST_ROWS_FOR_A_SPARE = 2000;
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
            boolean inAnyOrder = !withGram || ColumnWork.sumsExactly(blocks, scaling, blocks.cellBytes());
            List<ColumnWork> work =
                    sums(inAnyOrder || rows > MOST_ROWS_FOR_A_SPARE ? lanes.count() : lanes.sums(), scratch);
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

    /** The Gram matrix itself takes the first sum of the usual kind. Tiles that stay unused take no memory. */
    private List<ColumnWork> sums(int count, Arena scratch) {
        ColumnWork.Shared shared =
                new ColumnWork.Shared(blocks, scaling, fillsGaps, moments, standard, missing, float32);
        Tile total = gram;
        if (total == null) {
            return Stream.generate(() -> new ColumnWork(shared, null, null, scratch))
                    .limit(count)
                    .toList();
        }
        boolean mostlyExact = ColumnWork.sumsExactly(blocks, scaling, blocks.cellBytes());
        List<ColumnWork> sums = new ArrayList<>();
        Tile integers = mostlyExact ? total : scratch.tile(total.rows(), total.rows());
        for (int sum = 0; sum < count; sum++) {
            integers = sum == 0 || sum % SHARERS != 0 ? integers : scratch.tile(total.rows(), total.rows());
            sums.add(new ColumnWork(
                    shared,
                    sum == 0 && !mostlyExact ? total : scratch.tile(total.rows(), total.rows()),
                    integers,
                    scratch));
        }
        return sums;
    }

    private void addUp(List<ColumnWork> work, Tile total) {
        if (work.stream().anyMatch(ColumnWork::hasIntegers)) {
            Tile integers = work.get(0).integers();
            addTo(integers, work.stream().filter(ColumnWork::hasIntegers).map(ColumnWork::integers));
            GramCentring.ofIntegers(integers);
            addTo(total, Stream.of(integers));
        }
        addTo(total, work.stream().filter(ColumnWork::hasPart).map(ColumnWork::part));
        Triangles.scale(total, 1 / standard.divisor());
    }

    /** Sums may share tiles, with each other and with the total. */
    private static void addTo(Tile total, Stream<Tile> parts) {
        parts.distinct().filter(part -> !total.equals(part)).forEach(part -> Triangles.add(total, part));
    }
}
