package org.eigenpeel.solver.moments;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Indices;
import org.eigenpeel.solver.rows.SparseRows;
import org.eigenpeel.solver.rows.WeightedRows;

/** Some sparse rows by columns, which are numbered by their rank: the fullest first. Its memory is used again. */
final class RankedColumns {

    private final int[] rank;
    private final int[] order;
    // What is taken from each of the first columns, which thereby have an entry in every row.
    private final double[] shifted;
    private final double[] shiftedCells;
    private final int[] start;
    private int[] row = new int[0];
    private double[] value = new double[0];
    private int rows;

    /** For columns less their {@code shift}. The ranks stay those of the sample; poor ones only cost time. */
    RankedColumns(SparseRows sample, double[] shift) {
        int size = sample.columns();
        rank = IntStream.range(0, size).toArray();
        start = new int[size + 2];
        count(sample.column(), 0, sample.column().length);
        order = Indices.rising(size, j -> shift[j] != 0 ? Integer.MIN_VALUE : -start[j + 2]);
        for (int place = 0; place < size; place++) {
            rank[order[place]] = place;
        }
        shifted = Arrays.stream(order)
                .mapToDouble(j -> shift[j])
                .filter(by -> by != 0)
                .toArray();
        shiftedCells = new double[shifted.length];
    }

    /** Column by column. */
    int[] ranks() {
        return rank;
    }

    int ofRank(int place) {
        return order[place];
    }

    int rows() {
        return rows;
    }

    /** The first entry of the column of this rank, or the end of the last. */
    int start(int column) {
        return start[column];
    }

    int[] row() {
        return row;
    }

    double[] value() {
        return value;
    }

    /** Takes rows {@code from} up to {@code to}, each times the root of its weight, and numbers them from 0. */
    void load(WeightedRows weighted, int from, int to) {
        SparseRows block = (SparseRows) weighted.block();
        rows = to - from;
        count(block.column(), block.start()[from], block.start()[to]);
        Arrays.fill(start, 2, shifted.length + 2, rows);
        for (int j = 2; j < start.length; j++) {
            start[j] = Math.addExact(start[j], start[j - 1]);
        }
        int entries = start[start.length - 1];
        if (row.length < entries) {
            row = new int[entries + entries / 8];
            value = new double[row.length];
        }
        for (int i = from; i < to; i++) {
            place(block, i, i - from, Math.sqrt(weighted.weight(i)));
        }
    }

    // Two places on, so that placing the entries moves each start to where it belongs.
    private void count(int[] column, int from, int to) {
        Arrays.fill(start, 0);
        for (int entry = from; entry < to; entry++) {
            start[rank[column[entry]] + 2]++;
        }
    }

    private void place(SparseRows block, int inBlock, int number, double root) {
        Arrays.fill(shiftedCells, 0);
        for (int entry = block.start()[inBlock], end = block.start()[inBlock + 1]; entry < end; entry++) {
            int column = rank[block.column()[entry]];
            if (column < shifted.length) {
                shiftedCells[column] = block.value()[entry];
            } else {
                append(column, number, block.value()[entry] * root);
            }
        }
        for (int column = 0; column < shifted.length; column++) {
            append(column, number, (shiftedCells[column] - shifted[column]) * root);
        }
    }

    private void append(int column, int number, double cell) {
        int at = start[column + 1]++;
        row[at] = number;
        value[at] = cell;
    }
}
