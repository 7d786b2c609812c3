package org.eigenpeel.solver.operator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.CacheLines;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.rows.Share;

/** A few vectors side by side, row by row on the heap, as a {@link SparseKernel} needs them. Its memory is used again. */
final class Strip {

    /** Few enough rows to be turned round in cache. */
    private static final int PIECE_ROWS = 1024;

    /** With more entries than this for each cache line, a product skips so few that the processor reads ahead by itself. */
    private static final int GAPLESS_USES = 4;

    private float[] floats = new float[0];
    private double[] doubles = new double[0];
    private boolean single;
    private int firstVector;
    private int vectors;
    private int width;
    // Rows that straddle two cache lines would miss the cache half as often again.
    private int start;

    /** Work on some of a block's vectors. */
    interface VectorRange {
        void run(int from, int to);
    }

    /** The registers in a row of the first strip for so many vectors. */
    static int registersFor(int vectors, boolean single) {
        return Math.min(SparseKernel.MOST_REGISTERS, (vectors - 1) / register(single) + 1);
    }

    /** Cuts a block into nearly equal runs of whole registers, with at most {@code most} vectors each. */
    static void divide(Tile block, int most, VectorRange task) {
        int register = register(block.single());
        int registers = (block.columns() + register - 1) / register;
        int count = (block.columns() + most - 1) / most;
        for (int part = 0; part < count; part++) {
            Share share = new Share(part, count);
            task.run((int) share.from(registers) * register, (int)
                    Math.min(block.columns(), share.to(registers) * register));
        }
    }

    /** Strips for a block's vectors, of {@code rows} rows with any content, from a {@code pool} that grows as needed. */
    static List<Strip> shaped(List<Strip> pool, Tile block, int rows) {
        List<Strip> strips = new ArrayList<>();
        divide(block, SparseKernel.MOST_REGISTERS * register(block.single()), (from, to) -> {
            if (pool.size() == strips.size()) {
                pool.add(new Strip());
            }
            strips.add(pool.get(strips.size()).shape(block.single(), from, to - from, rows));
        });
        return strips;
    }

    /** Strips that hold a block, and have room for some {@code extra} rows below it. */
    static List<Strip> load(List<Strip> pool, Tile block, int extra, Lanes lanes) {
        List<Strip> strips = shaped(pool, block, block.rows() + extra);
        forEachPiece(
                block,
                lanes,
                (from, to) -> strips.forEach(
                        strip -> strip.load(from, strip.columnsOf(block).rows(from, to))));
        return strips;
    }

    static void forEachPiece(Tile block, Lanes lanes, VectorRange task) {
        lanes.forEach(
                (block.rows() + PIECE_ROWS - 1) / PIECE_ROWS,
                (piece, lane) -> task.run(piece * PIECE_ROWS, Math.min(block.rows(), (piece + 1) * PIECE_ROWS)));
    }

    private Strip shape(boolean narrow, int first, int count, int rows) {
        single = narrow;
        firstVector = first;
        vectors = count;
        width = registersFor(count, single) * register(single);
        int length = Math.addExact(Math.multiplyExact(rows, width), CacheLines.BYTES);
        if (single && floats.length < length) {
            floats = new float[length];
        } else if (!single && doubles.length < length) {
            doubles = new double[length];
        }
        start = single ? CacheLines.firstAligned(floats, Float.BYTES) : CacheLines.firstAligned(doubles, Double.BYTES);
        return this;
    }

    /** Becomes {@code rows} rows of zeros for the same vectors as {@code other}. */
    Strip clearLike(Strip other, int rows) {
        shape(other.single, other.firstVector, other.vectors, rows);
        if (single) {
            Arrays.fill(floats, start, at(rows), 0);
        } else {
            Arrays.fill(doubles, start, at(rows), 0);
        }
        return this;
    }

    /** This strip's vectors among those of a block. */
    Tile columnsOf(Tile block) {
        return block.columns(firstVector, firstVector + vectors);
    }

    /** Fills rows from {@code first} on. The padding is zeroed, as what was left there could be slow to multiply. */
    void load(int first, Tile from) {
        int rows = from.rows();
        if (single) {
            float[] column = new float[rows];
            for (int k = 0; k < width; k++) {
                if (k < vectors) {
                    from.read(k, column);
                } else {
                    Arrays.fill(column, 0);
                }
                copy(column, 0, 1, floats, at(first) + k, width, rows);
            }
        } else {
            double[] column = new double[rows];
            for (int k = 0; k < width; k++) {
                copy(k < vectors ? from.read(k, column) : new double[rows], 0, 1, doubles, at(first) + k, width, rows);
            }
        }
    }

    /** Copies rows from {@code first} on. */
    void store(int first, Tile to) {
        int rows = to.rows();
        float[] narrow = new float[single ? rows : 0];
        double[] wide = new double[single ? 0 : rows];
        for (int k = 0; k < vectors; k++) {
            if (single) {
                copy(floats, at(first) + k, width, narrow, 0, 1, rows);
                to.write(k, narrow);
            } else {
                copy(doubles, at(first) + k, width, wide, 0, 1, rows);
                to.write(k, wide);
            }
        }
    }

    private static void copy(float[] from, int at, int step, float[] to, int target, int targetStep, int count) {
        for (int i = 0; i < count; i++) {
            to[target + i * targetStep] = from[at + i * step];
        }
    }

    private static void copy(double[] from, int at, int step, double[] to, int target, int targetStep, int count) {
        for (int i = 0; i < count; i++) {
            to[target + i * targetStep] = from[at + i * step];
        }
    }

    private int at(int row) {
        return start + row * width;
    }

    /** Adds some rows of a strip of the same shape. */
    void add(Strip other, int from, int to) {
        int count = (to - from) * width;
        if (single) {
            float[] terms = other.floats;
            for (int i = 0, own = at(from), theirs = other.at(from); i < count; i++) {
                floats[own + i] += terms[theirs + i];
            }
        } else {
            double[] terms = other.doubles;
            for (int i = 0, own = at(from), theirs = other.at(from); i < count; i++) {
                doubles[own + i] += terms[theirs + i];
            }
        }
    }

    /** Adds P·vectors. */
    void addProduct(SparsePanel panel, Strip vectors) {
        SparseKernel.Layout layout = new SparseKernel.Layout(width, vectors.start, start);
        for (SparseKernel.Band band : panel.bands()) {
            vectors.fetchRowsFor(band);
            if (single) {
                kernel().multiply(band, vectors.floats, floats, layout);
            } else {
                kernel().multiply(band, vectors.doubles, doubles, layout);
            }
        }
    }

    /** Adds Pᵀ·scores. */
    void addTransposedProduct(SparsePanel panel, Strip scores) {
        SparseKernel.Layout layout = new SparseKernel.Layout(width, scores.start, start);
        for (SparseKernel.Band band : panel.bands()) {
            fetchRowsFor(band);
            if (single) {
                kernel().multiplyTransposed(band, scores.floats, floats, layout);
            } else {
                kernel().multiplyTransposed(band, scores.doubles, doubles, layout);
            }
        }
    }

    private void fetchRowsFor(SparseKernel.Band band) {
        for (SparseKernel.Span rows : band.fresh()) {
            int uses = band.place().limit() / band.fresh().size();
            int from = at(rows.from());
            int to = at(rows.to());
            long lines = (long) (to - from) * (single ? Float.BYTES : Double.BYTES) / CacheLines.BYTES;
            if (uses > GAPLESS_USES * lines) {
                continue;
            }
            if (single) {
                CacheLines.fetch(floats, from, to, uses);
            } else {
                CacheLines.fetch(doubles, from, to, uses);
            }
        }
    }

    private SparseKernel kernel() {
        return Kernels.BY_REGISTERS.get(width / register(single) - 1);
    }

    static int register(boolean single) {
        return Kernels.BY_REGISTERS.get(0).register(single);
    }

    /** Loaded on first use, which a dense job never makes. */
    static final class Kernels {
        static final List<SparseKernel> BY_REGISTERS = IntStream.rangeClosed(1, SparseKernel.MOST_REGISTERS)
                .mapToObj(SparseKernel::best)
                .toList();
    }
}
