package org.eigenpeel.solver.moments;

import org.eigenpeel.solver.linalg.Tile;

/** As {@link Standardiser}, for float64 that lies column by column, and whose rows have no weights. One thread uses it at a time. */
public final class ColumnStandardiser {

    private final Standardisation standard;
    private final double factor;
    private final double[] column;

    /** For columns of this many {@code rows}, with one more {@code factor} on every cell. */
    public ColumnStandardiser(Standardisation standard, int rows, double factor) {
        this.standard = standard;
        this.factor = factor;
        column = new double[rows];
    }

    /** Standardises the columns from {@code first} on, which {@code tile} holds. With {@code gaps}, NaN stands for the mean. */
    public void standardise(Tile tile, int first, boolean gaps) {
        for (int j = 0; j < tile.columns(); j++) {
            tile.read(j, column);
            double mean = standard.mean()[first + j];
            if (gaps) {
                fill(column, mean);
            }
            standardise(column, mean, standard.meanRest()[first + j], factor * standard.weight()[first + j]);
            tile.write(j, column);
        }
    }

    private static void fill(double[] column, double mean) {
        for (int i = 0; i < column.length; i++) {
            column[i] = Double.isNaN(column[i]) ? mean : column[i];
        }
    }

    private static void standardise(double[] column, double mean, double rest, double weight) {
        for (int i = 0; i < column.length; i++) {
            column[i] = (column[i] - mean - rest) * weight;
        }
    }
}
