package org.eigenpeel.formats;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.util.List;
import org.eigenpeel.formats.binary.ArrayColumns;
import org.eigenpeel.formats.binary.ArrayLayout;
import org.eigenpeel.formats.binary.ColumnMajorReader;
import org.eigenpeel.formats.binary.Element;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.TempFile;
import org.eigenpeel.formats.sparse.EntrySorter;
import org.eigenpeel.formats.sparse.SortedReader;
import org.eigenpeel.formats.sparse.SparseBuilder;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.ColumnReader;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.Share;
import org.jspecify.annotations.Nullable;

/** Gives a table's columns as rows, within bounded memory. */
sealed interface TransposedCells extends AutoCloseable {
    BlockReader read(String name, Shape shape, Share share) throws IOException;

    /** The new rows' columns, if they can be read without the rest. */
    default @Nullable ColumnReader byColumns(Shape shape) {
        return null;
    }

    @Override
    void close();

    /** Cells that are first copied from the table's rows. */
    sealed interface Copy extends TransposedCells {
        void add(RowBlock block);

        /** Ends the adding; the result is the memory that the new rows would take. */
        long finish();
    }

    /** An array's own file, read the other way round. */
    record InPlace(Table turned) implements TransposedCells {
        @Override
        public BlockReader read(String name, Shape shape, Share share) {
            return turned.read(share);
        }

        @Override
        public @Nullable ColumnReader byColumns(Shape shape) {
            return turned.byColumns();
        }

        @Override
        public void close() {}
    }

    /** Rows written one after another are the transpose, stored column by column. */
    final class Dense implements Copy {
        private final int columns;
        private TempFile file = new TempFile();
        private CellType type = CellType.FLOAT64;

        Dense(int columns) {
            this.columns = columns;
        }

        @Override
        public void add(RowBlock block) {
            DenseRows dense = (DenseRows) block;
            if (file.size() == 0) {
                type = dense.type();
            } else if (dense.type() != type && type != CellType.FLOAT64) {
                widenFile();
            }
            file.append((dense.type() == type ? dense : wide(dense)).cells().duplicate());
        }

        private static DenseRows wide(DenseRows block) {
            return DenseRows.of(block.rows(), block.columns(), Cells.widen(block));
        }

        /** Parts may differ in type. */
        private void widenFile() {
            try (TempFile narrow = file;
                    InputStream in = Files.newInputStream(narrow.path())) {
                file = new TempFile();
                for (byte[] bytes = in.readNBytes(1 << 18); bytes.length > 0; bytes = in.readNBytes(1 << 18)) {
                    file.append(wide(new DenseRows(1, bytes.length / type.bytes(), type, ByteBuffer.wrap(bytes)))
                            .cells());
                }
                type = CellType.FLOAT64;
            } catch (IOException e) {
                throw Faults.unreadable("A temporary file", e);
            }
        }

        @Override
        public long finish() {
            file.finish();
            return file.size();
        }

        @Override
        public BlockReader read(String name, Shape shape, Share share) throws IOException {
            return new ColumnMajorReader(name, file.path(), layoutOf(shape), share);
        }

        @Override
        public @Nullable ColumnReader byColumns(Shape shape) {
            return ArrayColumns.of(file.path(), layoutOf(shape));
        }

        private ArrayLayout layoutOf(Shape shape) {
            List<Long> dimensions = List.of((long) columns, (long) shape.columns());
            return new ArrayLayout(0, Element.of(type), ByteOrder.LITTLE_ENDIAN, dimensions, true);
        }

        @Override
        public void close() {
            file.close();
        }
    }

    /** Entries are sorted by their columns. */
    final class Sparse implements Copy {
        private final int columns;
        private final EntrySorter sorter = new EntrySorter();
        private int rows;
        private long entries;

        Sparse(int columns) {
            this.columns = columns;
        }

        @Override
        public void add(RowBlock block) {
            Cells.forEach(block, (from, to, value) -> {
                sorter.add(to, rows + from, value);
                entries++;
            });
            rows += block.rows();
        }

        @Override
        public long finish() {
            sorter.finish();
            return SparseBuilder.shape(columns, rows, entries).bytes();
        }

        @Override
        public BlockReader read(String name, Shape shape, Share share) throws IOException {
            return new SortedReader(name, shape, sorter);
        }

        @Override
        public void close() {
            sorter.close();
        }
    }
}
