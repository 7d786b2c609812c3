package org.eigenpeel.solver.moments;

import org.eigenpeel.solver.rows.SparseRows;

/** Sums each column's stored entries about the first of them, and accounts for the zeros at the end. */
final class SparseSums {
    // A column's four figures lie side by side, so that an entry costs one cache miss.
    private static final int COUNT = 0;
    private static final int FIRST = 1;
    private static final int SUM = 2;
    private static final int SQUARES = 3;
    private static final int FIGURES = 4;

    private final double[] figures;
    private final boolean[] differs;
    private long rows;

    SparseSums(int size) {
        figures = new double[Math.multiplyExact(FIGURES, size)];
        differs = new boolean[size];
    }

    void add(SparseRows block) {
        int[] column = block.column();
        double[] value = block.value();
        int entries = block.start()[block.rows()];
        for (int entry = 0; entry < entries; entry++) {
            int at = FIGURES * column[entry];
            if (figures[at + COUNT]++ == 0) {
                figures[at + FIRST] = value[entry];
            }
            double deviation = value[entry] - figures[at + FIRST];
            figures[at + SUM] += deviation;
            figures[at + SQUARES] += deviation * deviation;
            differs[column[entry]] |= deviation != 0;
        }
        rows += block.rows();
    }

    Moments moments() {
        int size = differs.length;
        double[] origin = new double[size];
        double[] offset = new double[size];
        double[] squares = new double[size];
        boolean[] varies = differs.clone();
        for (int j = 0; j < size; j++) {
            int at = FIGURES * j;
            double stored = figures[at + COUNT];
            if (stored > 0) {
                origin[j] = figures[at + FIRST];
                offset[j] = figures[at + SUM] / stored;
                squares[j] = Math.max(0, figures[at + SQUARES] - figures[at + SUM] * offset[j]);
            }
            if (stored > 0 && stored < rows) {
                double mean = origin[j] + offset[j];
                varies[j] |= origin[j] != 0;
                squares[j] += mean * mean * stored * (rows - stored) / rows;
                origin[j] = mean * stored / rows;
                offset[j] = 0;
            }
        }
        return new Moments(rows, origin, offset, squares, varies, null);
    }
}
