package org.eigenpeel.formats;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.RowRuns;
import org.eigenpeel.solver.rows.SparseRows;
import org.eigenpeel.solver.rows.WeightedRows;
import org.jspecify.annotations.Nullable;

/** The two passes of {@code --missing mean}: one finds the means of the cells that are there, the next fills the rest.
 * Both take readers that have refused infinities. */
public final class Gaps {
    private Gaps() {}

    /**
     * The count and the sum of each column's cells that are not missing. A cell that a sparse row leaves out is present,
     * and zero. With no rows, the arrays are empty.
     *
     * @param sum Σ w·x, where w is a row's weight, or 1
     * @param mass Σ w, so that the mean is sum / mass
     */
    public record ColumnSums(long rows, long[] present, double[] sum, double[] mass) {
        public ColumnSums plus(ColumnSums other) {
            long[] both = new long[present.length];
            Arrays.setAll(both, j -> present[j] + other.present[j]);
            return new ColumnSums(
                    rows + other.rows, both, Vectors.plus(sum, 1, other.sum), Vectors.plus(mass, 1, other.mass));
        }
    }

    /** Reads to the end, and leaves the reader for the caller to close. Its blocks may lie in {@code room}. */
    public static ColumnSums sums(BlockReader reader, Room room) {
        RowBlock block = reader.next(room);
        Counter counter = new Counter(block == null ? 0 : block.columns());
        for (; block != null; block = reader.next(room)) {
            counter.add(new WeightedRows(block, reader.weights()));
        }
        return counter.sums();
    }

    /** Gathers {@link ColumnSums}. They are Kahan's, so that a large offset does not cost the mean its last digits. */
    public static final class Counter {
        private final long[] missing;
        private final double[] missingMass;
        private final double[] sum;
        private final double[] lost;
        private final double[] cells;
        private final int[] places;
        private long rows;
        private double mass;

        public Counter(int columns) {
            missing = new long[columns];
            missingMass = new double[columns];
            sum = new double[columns];
            lost = new double[columns];
            cells = new double[columns];
            places = new int[columns];
        }

        public void add(WeightedRows block) {
            rows += block.rows();
            mass += block.mass();
            if (block.block() instanceof SparseRows sparse) {
                Cells.forEach(sparse, (row, column, value) -> addEntry(column, value, block.weight(row)));
                return;
            }
            RowRuns runs = new RowRuns(block.block());
            for (int row = 0; row < block.rows(); row++) {
                runs.copyNext(cells);
                addCells(block.weight(row));
            }
        }

        private void addCells(double weight) {
            for (int i = 0, found = Vectors.placesNotFinite(cells, cells.length, places); i < found; i++) {
                cells[places[i]] = 0;
                addGap(places[i], weight);
            }
            Vectors.addCompensated(sum, lost, weight, cells, 0, cells.length);
        }

        private void addEntry(int column, double value, double weight) {
            if (Double.isNaN(value)) {
                addGap(column, weight);
            } else {
                cells[column] = value;
                Vectors.addCompensated(sum, lost, weight, cells, column, column + 1);
            }
        }

        private void addGap(int column, double weight) {
            missing[column]++;
            missingMass[column] += weight;
        }

        public ColumnSums sums() {
            long[] present = Arrays.stream(missing).map(gaps -> rows - gaps).toArray();
            double[] presentMass = new double[present.length];
            Arrays.setAll(presentMass, j -> present[j] == 0 ? 0 : mass - missingMass[j]);
            return new ColumnSums(rows, present, sum, presentMass);
        }
    }

    /**
     * The same rows with each missing cell replaced by its column's mean. Closing the result closes {@code reader}.
     *
     * @param onGap gets the cell's row in the block that {@code reader} has just given
     */
    public static BlockReader fill(BlockReader reader, double[] means, IntConsumer onGap) {
        return new PassingReader(reader) {
            private double[] values = new double[0];
            private int[] places = new int[0];
            private boolean changed;

            @Override
            public @Nullable RowBlock next(Room room) {
                RowBlock block = inner.next(room);
                if (block == null) {
                    return null;
                }
                changed = !Cells.finite(block);
                if (changed && block instanceof SparseRows sparse) {
                    return filledEntries(sparse, means, onGap);
                }
                return changed ? filled((DenseRows) block, room) : block;
            }

            /** By way of the heap, since the block may lie in {@code room} itself, and in a narrower type. */
            private DenseRows filled(DenseRows block, Room room) {
                int columns = block.columns();
                int count = block.rows() * columns;
                if (values.length < count) {
                    values = new double[count];
                    places = new int[count];
                }
                block.copyCells(0, 0, count, values);
                for (int i = 0, found = Vectors.placesNotFinite(values, count, places); i < found; i++) {
                    onGap.accept(places[i] / columns);
                    values[places[i]] = means[places[i] % columns];
                }
                ByteBuffer cells = room.take(count * Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
                cells.asDoubleBuffer().put(values, 0, count);
                return new DenseRows(block.rows(), columns, CellType.FLOAT64, cells);
            }

            @Override
            boolean isChanged() {
                return changed;
            }
        };
    }

    private static SparseRows filledEntries(SparseRows block, double[] means, IntConsumer onGap) {
        double[] values = block.value().clone();
        for (int row = 0; row < block.rows(); row++) {
            for (int entry = block.start()[row]; entry < block.start()[row + 1]; entry++) {
                if (Double.isNaN(values[entry])) {
                    onGap.accept(row);
                    values[entry] = means[block.column()[entry]];
                }
            }
        }
        return new SparseRows(block.columns(), block.start(), block.column(), values);
    }
}
