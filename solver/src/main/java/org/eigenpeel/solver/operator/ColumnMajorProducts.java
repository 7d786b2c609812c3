package org.eigenpeel.solver.operator;

import static java.util.Objects.requireNonNull;

import java.util.function.ObjIntConsumer;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Conversion;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.ColumnBlocks;
import org.eigenpeel.solver.rows.DenseRows;
import org.jspecify.annotations.Nullable;

/** Products with blocks that are held or stored column by column. A few columns serve both halves while they are in cache. */
final class ColumnMajorProducts implements BlockProducts {

    private final ColumnBlocks blocks;
    private final @Nullable ColumnStandardiser standardiser;
    private final double factor;
    private final int lane;
    private final OuterProducts products;
    private final Scratch scaled;
    private final Scratch converted;

    /** Every cell counts times {@code factor}. Float64 blocks that are held are those of Ŷ, and need no {@code standardiser}. */
    ColumnMajorProducts(
            ColumnBlocks blocks, @Nullable ColumnStandardiser standardiser, double factor, int lane, Arena arena) {
        this.blocks = blocks;
        this.standardiser = standardiser;
        this.factor = factor;
        this.lane = lane;
        products = new OuterProducts(arena);
        scaled = new Scratch(arena);
        converted = new Scratch(arena);
    }

    @Override
    public void addProduct(Piece piece, FewVectors u, Tile sum) {
        forEachTile(piece, sum, (tile, first) -> products.add(factor * factor, tile, u, sum));
    }

    @Override
    public void addScores(Piece piece, Tile v, Tile sum) {
        int top = blocks.firstColumn(piece.block()) + piece.from();
        Tile z = scaled.tile(piece.to() - piece.from(), v.columns(), false);
        z.set(v.rows(top, top + z.rows()));
        Blas.scale(z, factor);
        forEachTile(
                piece,
                sum,
                (tile, first) ->
                        OuterProducts.addCombination(tile, z.rows(first - top, first - top + tile.columns()), sum));
    }

    @Override
    public void combineRows(Piece piece, FewVectors u, Tile v) {
        forEachTile(
                piece,
                u.asColumns(),
                (tile, first) -> products.inner(factor, tile, u, v.rows(first, first + tile.columns())));
    }

    /** The task gets tiles of Ŷ that suit these short {@code vectors}, each with the number of its first column. */
    private void forEachTile(Piece piece, Tile vectors, ObjIntConsumer<Tile> task) {
        int most = OuterProducts.tileColumns(blocks.rows(), vectors.columns());
        DenseRows held = blocks.held(piece.block());
        DenseRows all =
                held != null ? held : blocks.readStored(piece.block(), lane).byColumns(0, piece.to());
        for (int from = piece.from(); from < piece.to(); from += most) {
            DenseRows cells = all.slice(from, Math.min(piece.to(), from + most));
            if (held != null && OuterProducts.gainsFromFetching(cells.type(), vectors.columns())) {
                Blas.fetch(Tile.over(cells.cells(), blocks.rows(), cells.rows(), cells.type() == CellType.FLOAT32));
            }
            Tile tile;
            if (held != null && cells.type() == CellType.FLOAT64) {
                tile = Conversion.tileOf(cells, converted);
            } else {
                tile = Conversion.copy(cells, converted.tile(blocks.rows(), cells.rows(), false));
                requireNonNull(standardiser).standardise(tile, piece.block(), from);
            }
            task.accept(tile, blocks.firstColumn(piece.block()) + from);
        }
    }
}
