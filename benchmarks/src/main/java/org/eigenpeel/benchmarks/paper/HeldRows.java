package org.eigenpeel.benchmarks.paper;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.Table;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.result.Metrics;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.synthetic.Problem;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/** Rows in memory, read or generated once for many runs. With {@code onePass}, the engine sees them as a pipe. */
record HeldRows(List<RowBlock> blocks, boolean onePass) implements Table {

    static HeldRows read(Table table) {
        List<RowBlock> blocks = new ArrayList<>();
        try (table;
                BlockReader reader = table.read(Share.WHOLE)) {
            for (RowBlock block = reader.next(); block != null; block = reader.next()) {
                blocks.add(block);
            }
        }
        return new HeldRows(blocks, false);
    }

    /** Gaussian rows as float32, which halves the memory and is far finer than their sampling error. */
    static HeldRows draw(Problem problem, int columns, int first, int count) {
        List<RowBlock> blocks = new ArrayList<>();
        int most = Math.min(1000, DenseRows.blockRows(columns));
        for (int done = 0; done < count; done += most) {
            int rows = Math.min(most, count - done);
            ByteBuffer cells = ByteBuffer.allocate(rows * columns * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
            for (double cell : problem.rows((long) first + done, rows)) {
                cells.putFloat((float) cell);
            }
            blocks.add(new DenseRows(rows, columns, CellType.FLOAT32, cells.flip()));
        }
        return new HeldRows(blocks, true);
    }

    /** By the textbook's two passes, sharing no code with the solver's one. */
    double[][] covariance() {
        int size = shape().columns();
        long count = shape().rows();
        double[] sum = new double[size];
        blocks.forEach(block -> rowsOf(block).forEach(row -> Arrays.setAll(sum, j -> sum[j] + row[j])));
        INDArray scatter = Nd4j.zeros(DataType.DOUBLE, size, size);
        for (RowBlock block : blocks) {
            INDArray centred = Nd4j.createFromArray(rowsOf(block)
                    .map(row -> Vectors.plus(row, -1.0 / count, sum))
                    .toArray(double[][]::new));
            scatter.addi(centred.transpose().mmul(centred));
        }
        return scatter.divi(count - 1).toDoubleMatrix();
    }

    /** The paper's M = (1/n) Σᵢ Σₖ (yᵢᵀvₖ)² / k, for rows whose true mean is zero. */
    double metricM(double[][] vectors) {
        double[] squares = new double[vectors.length];
        blocks.forEach(block -> rowsOf(block)
                .forEach(row -> Arrays.setAll(squares, k -> squares[k] + Math.pow(Vectors.dot(row, vectors[k]), 2))));
        return Metrics.m(squares) / shape().rows();
    }

    private static Stream<double[]> rowsOf(RowBlock block) {
        return IntStream.range(0, block.rows()).mapToObj(index -> {
            double[] row = new double[block.columns()];
            block.copyRow(index, row);
            return row;
        });
    }

    @Override
    public String name() {
        return "rows in memory";
    }

    @Override
    public Shape shape() {
        long rows = blocks.stream().mapToLong(RowBlock::rows).sum();
        long bytes = blocks.stream().mapToLong(RowBlock::bytes).sum();
        return new Shape(rows, blocks.get(0).columns(), false, bytes, List.of(), List.of());
    }

    @Override
    public BlockReader read(Share share) {
        Iterator<RowBlock> rest = blocks.iterator();
        return new BlockReader() {
            @Override
            public @Nullable RowBlock next() {
                return rest.hasNext() ? rest.next() : null;
            }

            @Override
            public String locate(int row) {
                return name();
            }

            @Override
            public void close() {}
        };
    }
}
