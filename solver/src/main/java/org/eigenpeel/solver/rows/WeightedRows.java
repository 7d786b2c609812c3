package org.eigenpeel.solver.rows;

import java.util.Arrays;
import org.eigenpeel.solver.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** A block with a positive weight for each row, or with none when all rows count alike. */
public record WeightedRows(RowBlock block, double @Nullable [] weights) {

    public int rows() {
        return block.rows();
    }

    public double weight(int row) {
        return weights == null ? 1 : weights[row];
    }

    /** The sum of the weights. */
    public double mass() {
        return weights == null ? rows() : Vectors.sum(weights);
    }

    public WeightedRows slice(int from, int to) {
        return from == 0 && to == rows()
                ? this
                : new WeightedRows(
                        block.slice(from, to), weights == null ? null : Arrays.copyOfRange(weights, from, to));
    }

    /** The cells as sparse rows, with no weight applied. */
    public SparseRows entries() {
        return block instanceof SparseRows sparse ? sparse : SparseRows.of(block);
    }

    /** The rows less {@code shift}, each times the root of its weight. Only the {@code shifted} columns gain entries. */
    public SparseRows sparse(double[] shift, int[] shifted) {
        SparseRows rows = entries();
        if (shifted.length == 0 && weights == null) {
            return rows;
        }
        int[] start = new int[rows() + 1];
        int[] column = new int[Math.addExact(rows.value().length, Math.multiplyExact(rows(), shifted.length))];
        double[] value = new double[column.length];
        int at = 0;
        for (int i = 0; i < rows(); i++) {
            double factor = Math.sqrt(weight(i));
            int entry = rows.start()[i];
            for (int next = 0; entry < rows.start()[i + 1] || next < shifted.length; at++) {
                int stored = entry < rows.start()[i + 1] ? rows.column()[entry] : Integer.MAX_VALUE;
                int j = next < shifted.length && shifted[next] <= stored ? shifted[next++] : stored;
                column[at] = j;
                value[at] = ((j == stored ? rows.value()[entry++] : 0) - shift[j]) * factor;
            }
            start[i + 1] = at;
        }
        return new SparseRows(rows.columns(), start, Arrays.copyOf(column, at), Arrays.copyOf(value, at));
    }
}
