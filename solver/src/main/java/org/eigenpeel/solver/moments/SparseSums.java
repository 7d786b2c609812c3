package org.eigenpeel.solver.moments;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.eigenpeel.solver.linalg.CacheLines;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.rows.SparseRows;
import org.eigenpeel.solver.rows.WeightedRows;
import org.jspecify.annotations.Nullable;

/** Sums each column's stored entries about the first of them, and accounts for the zeros at the end. */
final class SparseSums implements Sums {

    // A column's figures lie side by side, so that an entry costs one cache miss.
    private static final int MASS = 0;
    private static final int FIRST = 1;
    private static final int SUM = 2;
    private static final int SQUARES = 3;
    private static final int FIGURES = 4;
    // A smaller block is a whole input, which is done before the strips' kernel would have been compiled.
    private static final int WORTH_STRIPS = SparseRows.BLOCK_ENTRIES / 2;

    private final double[] figures;
    private final boolean[] differs;
    private final boolean withScatter;
    private @Nullable SparseScatter scatter;
    private long rows;
    private double mass;

    SparseSums(int size, boolean withScatter) {
        this.withScatter = withScatter;
        figures = new double[Math.multiplyExact(FIGURES, size)];
        differs = new boolean[size];
    }

    @Override
    public void add(WeightedRows weighted) {
        SparseRows block = (SparseRows) weighted.block();
        CacheLines.fetch(figures, 0, figures.length, block.value().length);
        for (int i = 0; i < block.rows(); i++) {
            addRow(block.column(), block.value(), block.start()[i], block.start()[i + 1], weighted.weight(i));
        }
        rows += block.rows();
        if (withScatter) {
            if (scatter == null) {
                scatter = new SparseScatter(shift(), block, block.value().length >= WORTH_STRIPS);
            }
            scatter.add(weighted, block.rows());
        }
    }

    /** A column whose mean exceeds its spread is mostly filled, and is shifted first so that the mean cancels no digits. */
    private double[] shift() {
        Moments moments = moments();
        double[] shift = moments.mean();
        Arrays.setAll(shift, j -> moments.isMostlyFilled(j) ? shift[j] : 0);
        return shift;
    }

    private void addRow(int[] column, double[] value, int from, int to, double weight) {
        for (int entry = from; entry < to; entry++) {
            int at = FIGURES * column[entry];
            if (figures[at + MASS] == 0) {
                figures[at + FIRST] = value[entry];
            }
            double deviation = value[entry] - figures[at + FIRST];
            figures[at + MASS] += weight;
            figures[at + SUM] += weight * deviation;
            figures[at + SQUARES] += weight * deviation * deviation;
            differs[column[entry]] |= deviation != 0;
        }
        // In the same order as a full column's mass, so that the two are equal to the last bit.
        mass += weight;
    }

    @Override
    public Moments moments() {
        Moments moments = Moments.blank(rows, mass, differs.length);
        for (int j = 0; j < differs.length; j++) {
            int at = FIGURES * j;
            double stored = figures[at + MASS];
            moments.varies()[j] = differs[j];
            if (stored > 0) {
                moments.origin()[j] = figures[at + FIRST];
                moments.offset()[j] = figures[at + SUM] / stored;
                moments.squares()[j] = Math.max(0, figures[at + SQUARES] - figures[at + SUM] * moments.offset()[j]);
            }
            if (stored > 0 && stored < mass) {
                double mean = moments.origin()[j] + moments.offset()[j];
                moments.varies()[j] |= moments.origin()[j] != 0;
                moments.squares()[j] += mean * mean * (stored / mass) * (mass - stored);
                moments.origin()[j] = mean * (stored / mass);
                moments.offset()[j] = 0;
            }
        }
        return moments;
    }

    /** Adds the rows' scatter about their own mean to a lower triangle, if it was asked for. */
    void addScatter(Tile lower, Lanes lanes) {
        requireNonNull(scatter).addAbout(moments(), lower, lanes);
    }
}
