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
import org.eigenpeel.solver.rows.ColumnBlocks;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.WeightedRows;
import org.jspecify.annotations.Nullable;

/**
 * One pass over blocks of whole columns. Each block gives its own columns' moments, so the same pass can centre and scale it
 * and add it to the n × n Gram matrix ŶŶᵀ.
 */
public final class ColumnSurvey {
    // A spare partial sum is worth its memory only while that is little.
    private static final int MOST_ROWS_FOR_A_SPARE = 2000;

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
            boolean inAnyOrder = !withGram || sumsExactly(blocks.cellBytes());
            List<Sum> work = IntStream.range(
                            0, inAnyOrder || rows > MOST_ROWS_FOR_A_SPARE ? lanes.count() : lanes.sums())
                    .mapToObj(sum -> new Sum(sum == 0 || !withGram ? gram : scratch.tile(rows, rows), scratch))
                    .toList();
            Lanes.SumTask task = (index, sum, lane) -> {
                WeightedRows block = blocks.read(index, lane);
                int columns = block.block().columns();
                for (int from = 0; from < columns; from += ExactScatter.TERMS) {
                    work.get(sum).add(block, index, from, Math.min(ExactScatter.TERMS, columns - from));
                }
                progress.accept(columns);
            };
            if (inAnyOrder) {
                lanes.forEach(blocks.count(), (index, lane) -> task.run(index, lane, lane));
            } else {
                lanes.deal(blocks.count(), work.size(), task);
            }
            if (gram != null) {
                addUp(work, gram);
            }
        }
    }

    private boolean sumsExactly(int cellBytes) {
        return cellBytes == 1 && onlyCentres();
    }

    /** Then the Gram matrix can be centred afterwards, in place of the cells. */
    private boolean onlyCentres() {
        return !blocks.isWeighted() && scaling.isNone() && scaling.settings().center();
    }

    private void addUp(List<Sum> work, Tile total) {
        work.stream().skip(1).filter(sum -> sum.summed).forEach(sum -> Triangles.add(total, requireNonNull(sum.part)));
        if (onlyCentres() && work.stream().anyMatch(sum -> sum.summed)) {
            GramCentring.ofNearlyCentred(total);
        }
        List<Tile> exact = work.stream()
                .map(sum -> sum.exact)
                .filter(Objects::nonNull)
                .map(ExactScatter::total)
                .toList();
        if (!exact.isEmpty()) {
            exact.stream().skip(1).forEach(part -> Triangles.add(exact.get(0), part));
            GramCentring.ofIntegers(exact.get(0));
            Triangles.add(total, exact.get(0));
        }
        for (int j = 0; j < total.columns(); j++) {
            Blas.scale(total.column(j).rows(j, total.rows()), 1 / standard.divisor());
        }
    }

    /** The Gram matrix of some blocks. One thread uses it at a time. */
    private final class Sum {

        private final @Nullable Tile part;
        private final Arena arena;
        private final Scratch tiles;
        private @Nullable ExactScatter exact;
        private boolean summed;
        private boolean ternary;

        Sum(@Nullable Tile part, Arena arena) {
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
            ColumnMoments columns = new ColumnMoments(block, from, count, moments, first);
            Tile tile = part == null ? null : tiles.tile(count, block.rows(), false);
            boolean whole = columns.measure(onlyCentres() ? tile : null);
            if (!whole) {
                blocks.markGaps(index);
                measureAroundGaps(columns, onlyCentres() ? tile : null);
            }
            settle(first, count, scaling.settings().center());
            if (part != null) {
                if (!onlyCentres()) {
                    new Standardiser(standard, first, first + count).load(block, from, tile, !whole, null);
                }
                Blas.square(part, 1, requireNonNull(tile), true, 1);
                summed = true;
            }
        }

        private void measureAroundGaps(ColumnMoments columns, @Nullable Tile deviations) {
            if (!fillsGaps || !columns.findMeansAround(missing)) {
                throw new BadInputException("A column holds a cell that is missing, infinite or too large to add up.");
            }
            int first = columns.first();
            double[] squares = new double[columns.count()];
            // Deviations are from the mean, even where the mean is then left in.
            settle(first, squares.length, true);
            new Standardiser(standard, first, first + squares.length)
                    .load(columns.block(), columns.from(), deviations, true, squares);
            System.arraycopy(squares, 0, moments.squares(), first, squares.length);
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
