package org.eigenpeel.solver.moments;

import java.util.Arrays;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.SelfProducts;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Triangles;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.WeightedRows;

/** The exact scatter of rows of bytes. */
final class ByteSums implements TileSums {

    private final int size;
    // A last column of ones makes the same product give the column sums.
    private final ExactScatter products;
    private final Tile tile;
    private final Tile ones;
    private final Scratch staged;
    private long rows;
    private int centre;

    ByteSums(int size, Arena arena) {
        this.size = size;
        products = new ExactScatter(SelfProducts.touched(arena.tile(size + 1, size + 1)), arena);
        tile = SelfProducts.BEST.block(size + 1, ExactScatter.TERMS, true, arena);
        ones = arena.ones(Math.max(size, tile.columns()), true);
        Blas.transpose(tile.rows(size, size + 1), ones.rows(0, tile.columns()));
        staged = new Scratch(arena);
    }

    @Override
    public void add(WeightedRows weighted) {
        DenseRows block = (DenseRows) weighted.block();
        int blockCentre = ExactScatter.centreOf(block.type());
        if (blockCentre != centre && rows > 0) {
            double[] change = new double[size];
            Arrays.fill(change, blockCentre - centre);
            moveOrigin(change);
        }
        centre = blockCentre;
        for (int from = 0; from < block.rows(); from += tile.columns()) {
            int count = Math.min(tile.columns(), block.rows() - from);
            Tile cells = tile.rows(0, size).columns(0, count);
            ExactScatter.widen(block.slice(from, from + count), 0, cells, ones, staged);
            products.add(tile.columns(0, count), false);
        }
        rows += block.rows();
    }

    private double[] sums() {
        try (Arena arena = new Arena()) {
            Tile sums = arena.tile(size, 1);
            Blas.transpose(sums, products.total().rows(size, size + 1).columns(0, size));
            return sums.read(0);
        }
    }

    /** Takes a whole number from each column, which is exact. */
    private void moveOrigin(double[] by) {
        double[] sums = Arrays.copyOf(sums(), size + 1);
        sums[size] = (double) rows;
        double[] shift = Arrays.copyOf(by, size + 1);
        Triangles.addOuter(products.total(), shift, Vectors.times(-1, sums));
        Triangles.addOuter(products.total(), (double) rows, shift);
    }

    @Override
    public Moments moments() {
        double[] sums = sums();
        double[] diagonal = Triangles.diagonal(products.total());
        Moments moments = Moments.blank(rows, (double) rows, size);
        for (int j = 0; j < size; j++) {
            moments.setFromIntegers(j, centre, sums[j], diagonal[j]);
        }
        return moments;
    }

    @Override
    public Tile scatter() {
        Moments moments = moments();
        moveOrigin(
                Arrays.stream(moments.origin()).map(origin -> origin - centre).toArray());
        Tile lower = products.total().rows(0, size).columns(0, size);
        Triangles.addOuter(lower, -moments.mass(), moments.offset());
        return lower;
    }
}
