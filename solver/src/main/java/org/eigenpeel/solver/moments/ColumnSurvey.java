package org.eigenpeel.solver.moments;

import static java.util.Objects.requireNonNull;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Triangles;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.rows.ColumnBlocks;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.WeightedRows;
import org.jspecify.annotations.Nullable;

/**
 * One pass over blocks of whole columns. Each block gives its own columns' moments, so the same pass can centre and scale it
 * and add it to the n × n Gram matrix ŶŶᵀ.
 */
public final class ColumnSurvey {

    private final ColumnBlocks blocks;
    private final Scaling scaling;
    private final boolean fillsGaps;
    private final Moments moments;
    private final Standardisation standard;
    private final int[] missing;
    private @Nullable Tile gram;

    /** Without {@code fillsGaps}, a missing cell is a fault. */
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

    /** How many cells of each column were filled. */
    public int[] missing() {
        return missing;
    }

    /** The lower triangle of this share's part of ŶŶᵀ over the divisor. */
    public Tile gram() {
        return requireNonNull(gram);
    }

    /** Makes the pass, leaving any Gram matrix in {@code arena}; {@code progress} hears of each block's columns. */
    public void run(boolean withGram, Lanes lanes, Arena arena, IntConsumer progress) {
        int rows = blocks.rows();
        try (Arena scratch = new Arena()) {
            gram = withGram ? arena.tile(rows, rows) : null;
            List<Lane> work = IntStream.range(0, lanes.count())
                    .mapToObj(lane -> new Lane(lane == 0 || !withGram ? gram : scratch.tile(rows, rows), scratch))
                    .toList();
            Lanes.ItemTask task = (index, lane) -> {
                WeightedRows block = blocks.read(index, lane);
                for (int from = 0; from < block.block().columns(); from += ExactScatter.TERMS) {
                    work.get(lane)
                            .add(
                                    block,
                                    index,
                                    from,
                                    Math.min(ExactScatter.TERMS, block.block().columns() - from));
                }
                progress.accept(block.block().columns());
            };
            // Exact sums come out the same whichever lane takes a block.
            if (withGram && sumsExactly(blocks.cellBytes())) {
                lanes.forEach(blocks.count(), task);
            } else {
                lanes.divide(blocks.count(), task);
            }
            if (gram != null) {
                addUp(work, gram);
            }
        }
    }

    private boolean sumsExactly(int cellBytes) {
        return cellBytes == 1
                && !blocks.isWeighted()
                && scaling.isNone()
                && scaling.settings().center();
    }

    private void addUp(List<Lane> work, Tile total) {
        work.stream()
                .skip(1)
                .filter(lane -> lane.summed)
                .forEach(lane -> Triangles.add(total, requireNonNull(lane.part)));
        List<Tile> exact = work.stream()
                .map(lane -> lane.exact)
                .filter(Objects::nonNull)
                .map(ExactScatter::total)
                .toList();
        if (!exact.isEmpty()) {
            exact.stream().skip(1).forEach(part -> Triangles.add(exact.get(0), part));
            IntegerGram.centre(exact.get(0));
            Triangles.add(total, exact.get(0));
        }
        for (int j = 0; j < total.columns(); j++) {
            Blas.scale(total.column(j).rows(j, total.rows()), 1 / standard.divisor());
        }
    }

    /** One thread's sums. */
    private final class Lane {

        private final @Nullable Tile part;
        private final Arena arena;
        private final Scratch tiles;
        private @Nullable ExactScatter exact;
        private boolean summed;
        private boolean ternary;

        Lane(@Nullable Tile part, Arena arena) {
            this.part = part;
            this.arena = arena;
            tiles = new Scratch(arena);
        }

        void add(WeightedRows block, int index, int from, int count) {
            DenseRows cells = (DenseRows) block.block();
            int first = blocks.firstColumn(index) + from;
            if (part != null && sumsExactly(cells.type().bytes())) {
                ternary = from == 0
                        ? TernaryScatter.pays(blocks.rows(), blocks.columns()) && TernaryScatter.suits(cells)
                        : ternary;
                exact = exact == null ? new ExactScatter(cells.rows(), arena) : exact;
                if (ternary) {
                    exact.ternary().add(cells, from, count, moments, first);
                } else {
                    exact.add(widened(cells, from, first, count), true);
                }
                settle(first, count, true);
                return;
            }
            if (!findMeans(block, from, first, count, false)) {
                if (!fillsGaps || !findMeans(block, from, first, count, true)) {
                    throw new BadInputException(
                            "A column holds a cell that is missing, infinite or too large to add up.");
                }
                blocks.markGaps(index);
            }
            // Deviations are from the mean, even where the mean is then left in.
            boolean apart = part == null
                    || scaling.settings().scale()
                    || !scaling.settings().center();
            double[] squares = new double[count];
            settle(first, count, true);
            if (apart) {
                new Standardiser(standard, first, first + count)
                        .load(block, from, null, blocks.hasGaps(index), squares);
                System.arraycopy(squares, 0, moments.squares(), first, count);
                settle(first, count, scaling.settings().center());
            }
            if (part != null) {
                Tile tile = tiles.tile(count, block.rows(), false);
                new Standardiser(standard, first, first + count)
                        .load(block, from, tile, blocks.hasGaps(index), apart ? null : squares);
                System.arraycopy(squares, 0, moments.squares(), first, count);
                Blas.square(part, 1, tile, true, 1);
                summed = true;
            }
        }

        /** Returns whether all the means are finite. Sums are about each column's first cell, which a constant one keeps. */
        private boolean findMeans(WeightedRows block, int from, int first, int count, boolean skipGaps) {
            double[] origin = new double[count];
            double[] row = new double[count];
            double[] sum = new double[count];
            double[] spread = new double[count];
            double[] lost = new double[count];
            DenseRows cells = (DenseRows) block.block();
            cells.copyCells(0, from, count, origin);
            for (int i = 0; i < block.rows(); i++) {
                cells.copyCells(i, from, count, row);
                for (int j = 0; skipGaps && j < count; j++) {
                    if (Double.isNaN(row[j])) {
                        missing[first + j]++;
                        lost[j] += block.weight(i);
                        row[j] = missing[first + j] > i ? 0 : origin[j];
                        origin[j] = row[j];
                    } else if (missing[first + j] == i) {
                        origin[j] = row[j];
                    }
                }
                DenseSums.addRow(row, origin, Math.sqrt(block.weight(i)), sum, spread);
            }
            for (int j = 0; j < count; j++) {
                moments.origin()[first + j] = origin[j];
                moments.offset()[first + j] = sum[j] == 0 ? 0 : sum[j] / (moments.mass() - lost[j]);
                moments.varies()[first + j] = spread[j] > 0;
            }
            return Double.isFinite(Vectors.largest(sum));
        }

        /** Bytes as float32. It also sets their moments. */
        private Tile widened(DenseRows block, int from, int first, int count) {
            Tile tile = tiles.tile(count, block.rows(), true);
            FloatBuffer floats = tile.bytes().asFloatBuffer();
            byte[] cells = new byte[count];
            float[] row = new float[count];
            float[] someSums = new float[count];
            float[] someSquares = new float[count];
            double[] sums = new double[count];
            double[] squares = new double[count];
            int centre = ExactScatter.centreOf(block.type());
            for (int i = 0; i < block.rows(); i++) {
                block.cells().get(i * block.columns() + from, cells);
                ExactScatter.widen(cells, count, centre, row);
                addPowers(row, someSums, someSquares);
                floats.put(i * count, row);
                if ((i + 1) % ExactScatter.TERMS == 0 || i + 1 == block.rows()) {
                    Arrays.setAll(sums, j -> sums[j] + someSums[j]);
                    Arrays.setAll(squares, j -> squares[j] + someSquares[j]);
                    Arrays.fill(someSums, 0);
                    Arrays.fill(someSquares, 0);
                }
            }
            for (int j = 0; j < count; j++) {
                moments.setFromIntegers(first + j, centre, sums[j], squares[j]);
            }
            return tile;
        }

        private static void addPowers(float[] row, float[] sums, float[] squares) {
            for (int j = 0; j < row.length; j++) {
                sums[j] += row[j];
                squares[j] += row[j] * row[j];
            }
        }

        /** Works out how these columns are standardised, from their moments so far. */
        private void settle(int first, int count, boolean centred) {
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
