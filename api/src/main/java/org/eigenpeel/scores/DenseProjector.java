package org.eigenpeel.scores;

import java.lang.ref.Reference;
import java.nio.DoubleBuffer;
import java.util.List;
import org.bytedeco.javacpp.DoublePointer;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Natives;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.rows.DenseRows;
import org.jspecify.annotations.Nullable;

/** Scores of dense rows. Centring comes before the product, so that a huge mean cancels nothing. */
final class DenseProjector {
    private static final int TILE_CELLS = 1 << 17;
    private static final int LEAST_TILE_ROWS = 256;
    private static final int RUN_CELLS = 1 << 13;

    private final double[][] components;
    private final double[] mean;
    private final double[] inverseScale;
    private @Nullable DoublePointer weights;

    DenseProjector(double[][] components, double[] mean, double[] inverseScale) {
        this.components = components;
        this.mean = mean;
        this.inverseScale = inverseScale;
    }

    /** Row-major scores of the blocks, one below another. */
    double[] project(List<DenseRows> blocks, long rowsInAll) {
        int rows = blocks.stream().mapToInt(DenseRows::rows).sum();
        double[] scores = new double[rows * components.length];
        if (Basis.isWorthBlas(rows, rowsInAll, components)) {
            Natives.loadBlas();
            projectInTiles(blocks, rows, scores);
            return scores;
        }
        double[] row = new double[mean.length];
        int at = 0;
        for (DenseRows block : blocks) {
            for (int i = 0; i < block.rows(); i++) {
                block.copyRow(i, row);
                standardise(row);
                for (double[] component : components) {
                    scores[at++] = Vectors.dot(row, component);
                }
            }
        }
        return scores;
    }

    private void standardise(double[] row) {
        for (int j = 0; j < row.length; j++) {
            row[j] = (row[j] - mean[j]) * inverseScale[j];
        }
    }

    private void projectInTiles(List<DenseRows> blocks, int rows, double[] scores) {
        int size = mean.length;
        int count = components.length;
        int height = Math.min(rows, Math.max(LEAST_TILE_ROWS, TILE_CELLS / size));
        int width = Math.min(size, TILE_CELLS / height);
        DoublePointer memory = weights();
        Tile factors = new Tile(memory.address(), size, count + 1, size, false);
        try (Arena arena = new Arena()) {
            Tile room = arena.tile(width, height);
            Tile ones = arena.ones(height, false);
            Tile sums = arena.tile(count, height);
            for (int top = 0; top < rows; top += height) {
                int some = Math.min(height, rows - top);
                for (int from = 0; from < size; from += width) {
                    Tile part = factors.rows(from, Math.min(size, from + width));
                    Tile cells = room.rows(0, part.rows()).columns(0, some);
                    load(blocks, top, from, cells);
                    Blas.addRankOne(cells, -1, part.column(count), ones.rows(0, some));
                    Blas.inner(sums.columns(0, some), 1, part.columns(0, count), cells, from == 0 ? 0 : 1);
                }
                sums.bytes().asDoubleBuffer().get(scores, top * count, some * count);
            }
        } finally {
            Reference.reachabilityFence(memory);
        }
    }

    /** Writes rows from {@code top} on, and their cells from {@code from} on, as the tile's columns. */
    private void load(List<DenseRows> blocks, int top, int from, Tile into) {
        DoubleBuffer out = into.bytes().asDoubleBuffer();
        // Whole rows lie end to end on both sides, and a call costs more than the cells of a short one.
        int step = into.rows() == mean.length ? Math.max(1, RUN_CELLS / into.rows()) : 1;
        double[] cells = new double[step * into.rows()];
        int first = 0;
        for (DenseRows block : blocks) {
            int end = Math.min(first + block.rows(), top + into.columns());
            for (int i = Math.max(first, top); i < end; i += step) {
                int count = Math.min(step, end - i) * into.rows();
                block.copyCells(i - first, from, count, cells);
                out.put((i - top) * into.stride(), cells, 0, count);
            }
            first += block.rows();
        }
    }

    /** Each component over the scale, and then the mean, off the heap. */
    private synchronized DoublePointer weights() {
        if (weights == null) {
            DoublePointer all = new DoublePointer((components.length + 1L) * mean.length);
            double[] weight = new double[mean.length];
            for (int k = 0; k < components.length; k++) {
                System.arraycopy(components[k], 0, weight, 0, weight.length);
                Vectors.multiply(weight, inverseScale);
                all.position((long) k * weight.length).put(weight);
            }
            weights = all.position((long) components.length * mean.length)
                    .put(mean)
                    .position(0);
        }
        return weights;
    }
}
