package org.eigenpeel.solver.operator;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.moments.SparseColumns;
import org.eigenpeel.solver.rows.SparseRows;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * The few products that follow a Gram matrix of sparse rows. They have all K vectors, for which plain loops are done before
 * {@link SparseOperator} would have its panels and kernels. Centring the columns is a projection of the short vectors.
 */
public final class SparseColumnProducts implements StandardisedRows {
    // So many rows of the long vectors are turned round in cache.
    private static final int PIECE_COLUMNS = 256;

    private final SparseColumns columns;
    private final double factor;
    private final Lanes lanes;
    private final List<Scratch> pieces;

    /** Work on some columns, from number {@code first} of their run on. The piece has a column for each. */
    private interface PieceTask {
        void run(SparseRows run, int first, Tile longRows, Tile piece);
    }

    /** Each cell is multiplied by the {@code factor}. */
    public SparseColumnProducts(SparseColumns columns, double factor, Lanes lanes, Arena arena) {
        this.columns = columns;
        this.factor = factor;
        this.lanes = lanes;
        pieces = lanes.each(() -> new Scratch(arena));
    }

    @Override
    public void combineRows(INDArray u, INDArray v) {
        Tile given = Tile.of(u);
        double[][] byRow = new double[given.rows()][given.columns()];
        for (int k = 0; k < given.columns(); k++) {
            scatter(finished(given.read(k)), k, byRow);
        }
        lanes.forEach(
                columns.runs(),
                (index, lane) -> forEachPiece(index, lane, v, (run, first, longRows, piece) -> {
                    DoubleBuffer cells = piece.bytes().asDoubleBuffer();
                    double[] sum = new double[piece.rows()];
                    for (int j = first; j < first + piece.columns(); j++) {
                        cells.put(combination(run, j, byRow, sum));
                    }
                    Blas.transpose(longRows, piece);
                }));
    }

    @Override
    public void scores(INDArray v, INDArray u) {
        Tile out = Tile.of(u);
        List<double[][]> sums = lanes.each(() -> new double[out.rows()][out.columns()]);
        lanes.deal(
                columns.runs(),
                sums.size(),
                (index, sum, lane) -> forEachPiece(index, lane, v, (run, first, longRows, piece) -> {
                    Blas.transpose(piece, longRows);
                    DoubleBuffer cells = piece.bytes().asDoubleBuffer();
                    double[] loadings = new double[piece.rows()];
                    for (int j = first; j < first + piece.columns(); j++) {
                        cells.get(loadings);
                        addScores(run, j, loadings, sums.get(sum));
                    }
                }));
        for (int k = 0; k < out.columns(); k++) {
            double[] scores = new double[out.rows()];
            for (double[][] byRow : sums) {
                gather(byRow, k, scores);
            }
            out.write(k, finished(scores));
        }
    }

    private double[] finished(double[] shortVector) {
        return Vectors.times(factor, columns.centred(shortVector));
    }

    private void forEachPiece(int index, int lane, INDArray longVectors, PieceTask task) {
        SparseRows run = columns.read(index, lane);
        Tile v = Tile.of(longVectors).rows(columns.firstColumn(index), columns.firstColumn(index + 1));
        for (int from = 0; from < run.rows(); from += PIECE_COLUMNS) {
            int to = Math.min(run.rows(), from + PIECE_COLUMNS);
            task.run(run, from, v.rows(from, to), pieces.get(lane).tile(/* rows= */ v.columns(), to - from, false));
        }
    }

    /** Four entries at a time, as a loop over the vectors is short enough for its start and end to count. */
    private static double[] combination(SparseRows run, int column, double[][] byRow, double[] sum) {
        int[] row = run.column();
        double[] cell = run.value();
        int at = run.start()[column];
        int end = run.start()[column + 1];
        Arrays.fill(sum, 0);
        for (; at + 4 <= end; at += 4) {
            addFour(sum, cell, at, byRow[row[at]], byRow[row[at + 1]], byRow[row[at + 2]], byRow[row[at + 3]]);
        }
        for (; at < end; at++) {
            Vectors.add(sum, cell[at], byRow[row[at]]);
        }
        return sum;
    }

    private static void addFour(double[] sum, double[] cell, int at, double[] w, double[] x, double[] y, double[] z) {
        double a = cell[at];
        double b = cell[at + 1];
        double c = cell[at + 2];
        double d = cell[at + 3];
        for (int k = 0; k < sum.length; k++) {
            sum[k] += (a * w[k] + b * x[k]) + (c * y[k] + d * z[k]);
        }
    }

    private static void addScores(SparseRows run, int column, double[] loadings, double[][] byRow) {
        for (int at = run.start()[column], end = run.start()[column + 1]; at < end; at++) {
            Vectors.add(byRow[run.column()[at]], run.value()[at], loadings);
        }
    }

    private static void scatter(double[] vector, int k, double[][] byRow) {
        for (int i = 0; i < vector.length; i++) {
            byRow[i][k] = vector[i];
        }
    }

    private static void gather(double[][] byRow, int k, double[] sum) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += byRow[i][k];
        }
    }
}
