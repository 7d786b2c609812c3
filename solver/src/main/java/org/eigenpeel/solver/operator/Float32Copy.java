package org.eigenpeel.solver.operator;

import java.util.Arrays;
import java.util.List;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Conversion;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.PartialSums;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.ThinProducts;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.moments.Standardisation;
import org.eigenpeel.solver.rows.Blocks;
import org.eigenpeel.solver.rows.WeightedRows;
import org.jspecify.annotations.Nullable;

/**
 * Standardised cells T in float32, where the operator is T·Tᵀ: Ŷ on the short side, and Ŷᵀ on the long. The vectors are
 * float64, and so are the sums of the pieces' products, in which the pieces' rounding errors largely cancel.
 */
public final class Float32Copy {
    private static final int PIECE_COLUMNS = 256;
    // A tile serves both halves of a product while it is in the cache that the cores share.
    private static final int TILE_CELLS = 1 << 19;
    private static final int COLUMN_STEP = 16;
    // The cells' norm. Beyond these, cells or their products would leave the range of float32.
    private static final double LEAST_NORM = 1e-20;
    private static final double MOST_NORM = 1e30;

    private final Tile cells;
    private final double factor;
    private final Lanes lanes;
    private final PartialSums sums;
    private final Scratch narrowed;
    private final List<Lane> work;

    private record Lane(Scratch inner, Scratch part, Scratch widened) {}

    private interface TileTerm {
        /** The vectors that the tile of these columns is to multiply. */
        Tile vectorsFor(int from, int to, Lane lane);
    }

    /** Every cell counts times {@code factor}, which gives them a norm of about 1. */
    public Float32Copy(Tile cells, double factor, Lanes lanes, Arena arena) {
        this.cells = cells;
        this.factor = factor;
        this.lanes = lanes;
        sums = new PartialSums(lanes, arena);
        narrowed = new Scratch(arena);
        work = lanes.each(() -> new Lane(new Scratch(arena), new Scratch(arena), new Scratch(arena)));
    }

    /** Whether float32 can hold cells that need this factor. */
    public static boolean isInRange(double factor) {
        return 1 / factor >= LEAST_NORM && 1 / factor <= MOST_NORM;
    }

    /** That of the long side, in one more pass over the rows. */
    public static Float32Copy ofRows(Blocks rows, Standardisation standard, double unit, Lanes lanes, Arena arena) {
        double[] weight = standard.weight();
        boolean scaled = Arrays.stream(weight).anyMatch(each -> each != 1);
        Tile cells = arena.tile(weight.length, Math.toIntExact(rows.rows()), true);
        int step = Math.max(1, ThinProducts.CACHED_CELLS / weight.length);
        try (Arena scratch = new Arena()) {
            Tile mean = scratch.column(standard.mean());
            Tile rest = scratch.column(standard.meanRest());
            Tile ones = scratch.ones(step, false);
            List<Tile> rooms = lanes.each(() -> scratch.tile(weight.length, step));
            List<double[]> buffers = lanes.each(() -> new double[scaled ? weight.length : 0]);
            lanes.forEach(rows.count(), (index, lane) -> {
                WeightedRows block = rows.block(index, lane);
                for (int top = 0; top < block.rows(); top += step) {
                    WeightedRows run = block.slice(top, Math.min(block.rows(), top + step));
                    Tile tile = Conversion.copy(run.block(), rooms.get(lane).columns(0, run.rows()));
                    Blas.addRankOne(tile, -1, mean, ones.rows(0, run.rows()));
                    Blas.addRankOne(tile, -1, rest, ones.rows(0, run.rows()));
                    for (int i = 0; scaled && i < run.rows(); i++) {
                        Vectors.multiply(tile.read(i, buffers.get(lane)), weight);
                        tile.write(i, buffers.get(lane));
                    }
                    for (int i = 0; run.weights() != null && i < run.rows(); i++) {
                        Blas.scale(tile.column(i), Math.sqrt(run.weight(i)));
                    }
                    int first = (int) rows.firstRow(index) + top;
                    Conversion.copy(tile, cells.columns(first, first + run.rows()));
                }
            });
        }
        return new Float32Copy(cells, standard.cellFactor(unit), lanes, arena);
    }

    int rows() {
        return cells.rows();
    }

    int columns() {
        return cells.columns();
    }

    /** out = T·Tᵀ·X, and any {@code inner} = Tᵀ·X. */
    void multiply(Tile x, @Nullable Tile inner, Tile out) {
        Tile single = narrow(x);
        addUp(out, (from, to, lane) -> {
            Tile z = inner(from, to, single, lane);
            if (inner != null) {
                Conversion.copy(z, inner.rows(from, to));
            }
            return z;
        });
    }

    /** out = T·Z. */
    void combine(Tile z, Tile out) {
        Tile single = narrow(z);
        addUp(out, (from, to, lane) -> single.rows(from, to));
    }

    /** out = Tᵀ·X. */
    void inner(Tile x, Tile out) {
        Tile single = narrow(x);
        int step = tileColumns(x.columns());
        lanes.forEach(pieces(), (piece, lane) -> {
            for (int from = piece * PIECE_COLUMNS; from < endOf(piece); from += step) {
                int to = Math.min(endOf(piece), from + step);
                Conversion.copy(inner(from, to, single, work.get(lane)), out.rows(from, to));
            }
        });
    }

    private Tile inner(int from, int to, Tile x, Lane lane) {
        Tile z = lane.inner.tile(to - from, x.columns(), true);
        ThinProducts.BEST.ofCached(z, factor, cells.columns(from, to), true, x, 0);
        return z;
    }

    private void addUp(Tile out, TileTerm term) {
        int step = tileColumns(out.columns());
        sums.addUp(out, pieces(), (sum, piece, lane) -> {
            Lane own = work.get(lane);
            Tile part = own.part.tile(out.rows(), out.columns(), true);
            int first = piece * PIECE_COLUMNS;
            for (int from = first; from < endOf(piece); from += step) {
                int to = Math.min(endOf(piece), from + step);
                Tile z = term.vectorsFor(from, to, own);
                ThinProducts.BEST.ofCached(part, factor, cells.columns(from, to), false, z, from == first ? 0 : 1);
            }
            Tile wide = own.widened.tile(out.rows(), 1, false);
            for (int k = 0; k < out.columns(); k++) {
                Conversion.copy(part.column(k), wide);
                Blas.add(sum.column(k), 1, wide);
            }
        });
    }

    private Tile narrow(Tile x) {
        Tile single = narrowed.tile(x.rows(), x.columns(), true);
        Conversion.copy(x, single);
        return single;
    }

    private int pieces() {
        return (cells.columns() + PIECE_COLUMNS - 1) / PIECE_COLUMNS;
    }

    private int endOf(int piece) {
        return Math.min(cells.columns(), (piece + 1) * PIECE_COLUMNS);
    }

    /** BLAS packs the tile and the vectors for a wider product, and then gains from a wide tile. */
    private int tileColumns(int vectors) {
        if (!ThinProducts.BEST.areFew(vectors, true)) {
            return (vectors > COLUMN_STEP ? 8 : 4) * COLUMN_STEP;
        }
        return cells.rows() <= TILE_CELLS / (2 * COLUMN_STEP) && !ThinProducts.BEST.goOneByOne(vectors)
                ? 2 * COLUMN_STEP
                : COLUMN_STEP;
    }
}
