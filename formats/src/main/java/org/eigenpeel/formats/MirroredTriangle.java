package org.eigenpeel.formats;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.ColumnReader;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Share;
import org.jspecify.annotations.Nullable;

/** A square matrix whose cells on one side of the diagonal are all missing, filled from the other side. */
final class MirroredTriangle extends ForwardingTable {
    MirroredTriangle(Table inner) {
        super(inner);
    }

    @Override
    public @Nullable ColumnReader byColumns() {
        return inner.byColumns();
    }

    @Override
    public BlockReader read(Share share) {
        return share.count() > 1 || shape().sparse() || shape().columns() < 2
                ? inner.read(share)
                : new Reader(inner.read(share));
    }

    private final class Reader extends PassingReader {
        private final int size = shape().columns();
        /** All the rows, once the first block has shown a triangle; otherwise none. */
        private final List<double[]> rows = new ArrayList<>();

        private final List<String> places = new ArrayList<>();
        private boolean started;
        private int blockStart;
        private int nextRow;

        Reader(BlockReader inner) {
            super(inner);
        }

        @Override
        public @Nullable RowBlock next(Room room) {
            if (rows.isEmpty()) {
                RowBlock block = inner.next(room);
                boolean first = !started;
                started = true;
                if (block == null
                        || !first
                        || block.rows() < 2
                        || !Double.isNaN(Cells.at(block, 0, 1) + Cells.at(block, 1, 0))) {
                    return block;
                }
                mirror(block);
            }
            blockStart = nextRow;
            int count = Math.min(DenseRows.blockRows(size), rows.size() - blockStart);
            double[] cells = new double[count * size];
            for (int i = 0; i < count; i++) {
                System.arraycopy(rows.get(nextRow++), 0, cells, i * size, size);
            }
            return count == 0 ? null : DenseRows.of(count, size, cells);
        }

        /** Leaves the gaps of a matrix that is not square, or has values on both sides, to be refused. */
        private void mirror(RowBlock first) {
            if (8L * size * size > Runtime.getRuntime().maxMemory() / 2) {
                throw new BadInputException(name()
                        + " has an empty triangle, and is too large to mirror in this much memory. Raise --memory.");
            }
            for (RowBlock block = first; block != null && rows.size() <= size; block = inner.next()) {
                for (int i = 0; i < block.rows(); i++) {
                    rows.add(new double[size]);
                    block.copyRow(i, rows.get(rows.size() - 1));
                    places.add(inner.locate(i));
                }
            }
            boolean upperEmpty = Double.isNaN(rows.get(0)[1]);
            boolean triangle = rows.size() == size;
            for (int i = 0; triangle && i < size; i++) {
                for (int j = 0; j < i; j++) {
                    triangle &= Double.isNaN(upperEmpty ? rows.get(j)[i] : rows.get(i)[j]);
                }
            }
            for (int i = 0; triangle && i < size; i++) {
                for (int j = 0; j < i; j++) {
                    double value = upperEmpty ? rows.get(i)[j] : rows.get(j)[i];
                    rows.get(i)[j] = value;
                    rows.get(j)[i] = value;
                }
            }
        }

        @Override
        boolean isChanged() {
            return !rows.isEmpty();
        }

        @Override
        public List<String> labels(int row) {
            return rows.isEmpty()
                    ? inner.labels(row)
                    : Collections.nCopies(labelNames().size(), "");
        }

        @Override
        public String locate(int row) {
            return rows.isEmpty() ? inner.locate(row) : places.get(blockStart + row);
        }

        @Override
        public List<String> notices() {
            return rows.isEmpty()
                    ? inner.notices()
                    : Cells.append(inner.notices(), name() + " has one triangle empty, so the other was mirrored.");
        }
    }
}
