package org.eigenpeel.solver.operator;

import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.rows.WeightedRows;
import org.jspecify.annotations.Nullable;

/** One thread's products with dense rows Ŷ, a tile at a time. A {@link Centring} does the rest on the long vectors. */
final class RowTiles {

    private final OuterProducts products;
    private final Scratch tiles;
    private final Scratch scores;
    private final Tile ones;
    private final double[] column = new double[OuterProducts.MOST_COLUMNS];

    /**
     * Rows whose columns begin with the {@code first}. NaN stands for its column's entry in any {@code fill}. Those that were
     * read to be {@code usedOnce} may be overwritten.
     */
    record Block(WeightedRows rows, Centring centring, int first, double @Nullable [] fill, boolean usedOnce) {
        int columns() {
            return rows.block().columns();
        }
    }

    /** What {@link Centring#weigh} makes of long vectors V. */
    record Weighted(FewVectors vectors, double[] meanScores) {}

    /** What {@link Centring#finish} turns into Ŷᵀ·U. */
    record Totals(Tile totals, double[] sums) {
        static Totals cleared(Tile totals) {
            totals.clear();
            return new Totals(totals, new double[totals.columns()]);
        }
    }

    private interface TileTask {
        void run(Tile tile, WeightedRows rows, int top, Tile scores);
    }

    RowTiles(Arena arena) {
        products = new OuterProducts(arena);
        tiles = new Scratch(arena);
        scores = new Scratch(arena);
        ones = arena.ones(column.length, false);
    }

    /** Adds Ŷᵀ·Ŷ·V. A tile serves both halves while it is in cache. */
    void addProduct(Block block, Weighted v, Totals out) {
        forEachTile(block, out.totals.columns(), (tile, rows, top, z) -> {
            score(tile, rows, v, z);
            combine(tile, rows, z, out);
        });
    }

    /** out += Ŷ·V. */
    void addScores(Block block, Weighted v, Tile out) {
        forEachTile(block, out.columns(), (tile, rows, top, z) -> {
            score(tile, rows, v, z);
            Blas.add(out.rows(top, top + z.rows()), 1, z);
        });
    }

    /** Adds Ŷᵀ·U. */
    void addCombination(Block block, Tile u, Totals out) {
        forEachTile(block, u.columns(), (tile, rows, top, z) -> {
            z.set(u.rows(top, top + z.rows()));
            combine(tile, rows, z, out);
        });
    }

    private void forEachTile(Block block, int vectors, TileTask task) {
        int most = OuterProducts.tileColumns(block.columns(), vectors);
        for (int top = 0; top < block.rows.rows(); top += most) {
            WeightedRows rows = block.rows.slice(top, Math.min(block.rows.rows(), top + most));
            Tile tile = block.centring.tileOf(rows.block(), block, tiles, ones);
            task.run(tile, rows, top, scores.tile(rows.rows(), vectors, false));
        }
    }

    private void score(Tile tile, WeightedRows rows, Weighted v, Tile z) {
        products.inner(1, tile, v.vectors, z);
        for (int k = 0; k < z.columns(); k++) {
            z.read(k, column);
            for (int i = 0; i < z.rows(); i++) {
                column[i] -= v.meanScores[k];
            }
            z.write(k, weighted(column, rows));
        }
    }

    private void combine(Tile tile, WeightedRows rows, Tile z, Totals out) {
        for (int k = 0; k < z.columns(); k++) {
            if (rows.weights() != null) {
                z.write(k, weighted(z.read(k, column), rows));
            }
            out.sums[k] += Blas.dot(z.column(k), ones.rows(0, z.rows()));
        }
        OuterProducts.addCombination(tile, z, out.totals);
    }

    private static double[] weighted(double[] scores, WeightedRows rows) {
        for (int i = 0; rows.weights() != null && i < rows.rows(); i++) {
            scores[i] *= Math.sqrt(rows.weight(i));
        }
        return scores;
    }
}
