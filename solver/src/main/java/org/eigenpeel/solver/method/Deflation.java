package org.eigenpeel.solver.method;

import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Columns;
import org.eigenpeel.solver.linalg.TallProducts;
import org.eigenpeel.solver.linalg.Tile;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * Rank-one products with the lower owners' estimates, made in one call for the owners of a group. No deflated matrix is
 * ever formed. Column i of a block belongs to one owner, and column j of {@code v} is owner j's estimate.
 */
public class Deflation {

    /** In place of a first owner's number: every column is deflated by all the estimates. */
    public static final int ABOVE_ALL = Integer.MAX_VALUE;

    private final TallProducts tall;

    public Deflation(TallProducts tall) {
        this.tall = tall;
    }

    /** Turns g = Σx into Σx − Σⱼ wⱼ (vⱼᵀx) vⱼ, and leaves each vⱼᵀx in {@code overlaps}, a row for each x. */
    public void deflate(INDArray g, INDArray x, INDArray v, double[] w, INDArray overlaps) {
        tall.inner(Tile.of(overlaps), Tile.of(x), Tile.of(v));
        subtract(g, v, w, overlaps, ABOVE_ALL);
    }

    /** g −= Σⱼ wⱼ (vⱼᵀy) uⱼ, where the sum for column i runs over the owners j below {@code firstOwner + i}. */
    public void deflate(INDArray g, INDArray y, INDArray v, double[] w, INDArray u, int firstOwner) {
        try (Arena arena = new Arena()) {
            INDArray overlaps =
                    arena.array(Columns.count(g), w.length, Tile.of(g).single());
            tall.inner(Tile.of(overlaps), Tile.of(y), Tile.of(v));
            subtract(g, u, w, overlaps, firstOwner);
        }
    }

    /** The same for overlaps that are known. */
    protected void subtract(INDArray g, INDArray u, double[] w, INDArray overlaps, int firstOwner) {
        try (Arena arena = new Arena()) {
            Tile byEstimate = arena.tile(Columns.count(g), w.length, Tile.of(g).single());
            Tile known = Tile.of(overlaps);
            for (int j = 0; j < w.length; j++) {
                int above = firstOwner > j ? 0 : Math.min(byEstimate.rows(), j + 1 - firstOwner);
                Blas.add(
                        byEstimate.column(j).rows(above, known.rows()),
                        w[j],
                        known.column(j).rows(above, known.rows()));
            }
            tall.subtract(Tile.of(g), Tile.of(u), byEstimate);
        }
    }
}
