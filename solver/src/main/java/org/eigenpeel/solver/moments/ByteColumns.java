package org.eigenpeel.solver.moments;

import java.util.Arrays;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.rows.DenseRows;

/** Widens whole columns of bytes for an {@link ExactScatter}, and measures them exactly. One thread uses it at a time. */
final class ByteColumns {
    // So many rows stay in cache, and their squares add up exactly in float32.
    private static final int RUN_ROWS = 128;

    private final Scratch tiles;
    private final Scratch staged;
    private final Tile ones;

    ByteColumns(Arena arena) {
        tiles = new Scratch(arena);
        staged = new Scratch(arena);
        ones = arena.ones(Math.max(RUN_ROWS, ExactScatter.TERMS), true);
    }

    /** Each row's {@code count} cells from column {@code from} on, as a column. Their moments begin at {@code first}. */
    Tile widen(DenseRows block, int from, int count, Moments moments, int first) {
        Tile tile = tiles.tile(count, block.rows(), true);
        int centre = ExactScatter.centreOf(block.type());
        double[] sums = new double[count];
        double[] squares = new double[count];
        for (int top = 0; top < block.rows(); top += RUN_ROWS) {
            int bottom = Math.min(block.rows(), top + RUN_ROWS);
            Tile run = tile.columns(top, bottom);
            ExactScatter.widen(block.slice(top, bottom), from, run, ones, staged);
            addPowers(run, sums, squares);
        }
        for (int j = 0; j < count; j++) {
            moments.setFromIntegers(first + j, centre, sums[j], squares[j]);
        }
        return tile;
    }

    private static void addPowers(Tile run, double[] sums, double[] squares) {
        float[] row = new float[run.rows()];
        float[] runSums = new float[run.rows()];
        float[] runSquares = new float[run.rows()];
        for (int i = 0; i < run.columns(); i++) {
            run.read(i, row);
            addPowers(row, runSums, runSquares);
        }
        Arrays.setAll(sums, j -> sums[j] + runSums[j]);
        Arrays.setAll(squares, j -> squares[j] + runSquares[j]);
    }

    private static void addPowers(float[] row, float[] sums, float[] squares) {
        for (int j = 0; j < row.length; j++) {
            sums[j] += row[j];
            squares[j] += row[j] * row[j];
        }
    }
}
