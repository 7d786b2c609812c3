package org.eigenpeel.solver.rows;

/** Gives a block's rows in order. Short ones are converted many at a time, as a call costs more than their cells. */
public final class RowRuns {
    private static final int RUN_CELLS = 2048;
    private static final int LEAST_ROWS = 8;

    private final RowBlock block;
    private final int columns;
    private final double[] run;
    private int next;
    private int taken;
    private int filled;

    public RowRuns(RowBlock block) {
        this.block = block;
        columns = block.columns();
        boolean pays = block instanceof DenseRows && columns > 0 && columns <= RUN_CELLS / LEAST_ROWS;
        run = new double[pays ? Math.min(block.rows(), RUN_CELLS / columns) * columns : 0];
    }

    /** Writes the next row to the start of {@code into}. */
    public void copyNext(double[] into) {
        if (run.length == 0) {
            block.copyRow(next++, into);
            return;
        }
        if (taken == filled) {
            taken = 0;
            filled = Math.min(run.length, (block.rows() - next) * columns);
            ((DenseRows) block).copyCells(next, 0, filled, run);
        }
        System.arraycopy(run, taken, into, 0, columns);
        taken += columns;
        next++;
    }
}
