package org.eigenpeel.formats.parquet;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.apache.parquet.format.RowGroup;
import org.eigenpeel.formats.binary.Element;
import org.eigenpeel.formats.binary.StoredRows;
import org.eigenpeel.formats.source.Decoding;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.sparse.SparseBuilder;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.SparseRows;

/** Reads the vectors of one row group as blocks. A null or empty vector is a row of missing cells. */
final class VectorCursor {
    private final String name;
    private final VectorColumn column;
    private final int width;
    private final Element element;
    private final ListCursor values;
    /** Spark's type, size and indices; empty for a plain list. */
    private final List<ListCursor> spark = new ArrayList<>();

    private final BitSet nulls = new BitSet();
    private final ByteBuffer whole = ByteBuffer.allocate(Integer.BYTES).order(LITTLE_ENDIAN);
    private final ByteBuffer indices;
    private final ByteBuffer entries;

    VectorCursor(String name, FileChannel file, RowGroup group, VectorColumn column) throws IOException {
        this.name = name;
        this.column = column;
        width = column.width();
        element = column.values().value().storedAs();
        values = new ListCursor(file, group, column.values());
        List<Leaf> leaves = column.field().leaves();
        for (Leaf leaf : leaves.subList(0, leaves.size() - 1)) {
            spark.add(new ListCursor(file, group, leaf));
        }
        indices =
                ByteBuffer.allocate(spark.isEmpty() ? 0 : width * Integer.BYTES).order(LITTLE_ENDIAN);
        entries =
                ByteBuffer.allocate(spark.isEmpty() ? 0 : width * Double.BYTES).order(LITTLE_ENDIAN);
    }

    /** Moves past a row, and gives its width. */
    int skipRow() throws IOException {
        int size = spark.isEmpty() ? -1 : nextSparseSize();
        int count = values.next(entries.array(), 0, 0, nulls);
        return size < 0 ? count : size;
    }

    /** The size that Spark's next row states if it is sparse, and otherwise -1. */
    private int nextSparseSize() throws IOException {
        boolean sparse = nextWhole(spark.get(0)) == 0;
        int size = nextWhole(spark.get(1));
        Decoding.require(!sparse || size >= 0, "a sparse vector has no size");
        return sparse ? size : -1;
    }

    private int nextWhole(ListCursor cursor) throws IOException {
        whole.putInt(0, -1);
        cursor.next(whole.array(), 0, 1, nulls);
        nulls.clear();
        return whole.getInt(0);
    }

    /** Up to {@code most} rows, of which the first has the number {@code first} in the file. */
    RowBlock read(long first, long most) throws IOException {
        RowBlock block =
                spark.isEmpty() ? lists(first, (int) Math.min(most, DenseRows.blockRows(width))) : spark(first, most);
        Decoding.require(block.rows() < most || values.atEnd(), "its rows do not match the file's count");
        return block;
    }

    private DenseRows lists(long first, int rows) throws IOException {
        byte[] stored = new byte[rows * width * element.bytes()];
        nulls.clear();
        for (int row = 0; row < rows; row++) {
            if (isMissing(first + row, values.next(stored, row * width, width, nulls))) {
                nulls.set(row * width, (row + 1) * width);
            }
        }
        DenseRows block = StoredRows.of(rows, width, element, LITTLE_ENDIAN, stored);
        if (nulls.isEmpty()) {
            return block.type() == column.cellType() ? block : narrowed(block, column.cellType());
        }
        double[] cells = new double[rows * width];
        block.copyCells(0, 0, cells.length, cells);
        nulls.stream().forEach(cell -> cells[cell] = Double.NaN);
        return DenseRows.of(rows, width, cells);
    }

    private static DenseRows narrowed(DenseRows block, CellType type) {
        byte[] wide = block.cells().array();
        int bytes = type.bytes();
        byte[] cells = new byte[wide.length / Integer.BYTES * bytes];
        for (int part = 0; part < bytes; part++) {
            for (int i = 0; i < wide.length / Integer.BYTES; i++) {
                cells[i * bytes + part] = wide[i * Integer.BYTES + part];
            }
        }
        return new DenseRows(block.rows(), block.columns(), type, ByteBuffer.wrap(cells));
    }

    private RowBlock spark(long first, long most) throws IOException {
        int rows = (int) Math.min(most, column.sparse() ? SparseRows.BLOCK_ENTRIES : DenseRows.blockRows(width));
        SparseBuilder sparse = new SparseBuilder(width);
        double[] dense = new double[column.sparse() ? 0 : rows * width];
        for (int row = 0; row < rows && !sparse.full(); row++) {
            int size = nextSparseSize();
            int listed = spark.get(2).next(indices.array(), 0, width, nulls);
            int count = values.next(entries.array(), 0, width, nulls);
            boolean missing = isMissing(first + row, size < 0 ? count : size);
            Decoding.require(
                    nulls.isEmpty() && count <= width && (size < 0 || listed == count),
                    "a vector's indices and values do not match");
            for (int i = 0, last = -1; i < (missing ? width : count); i++) {
                int at = size < 0 || missing ? i : indices.getInt(i * Integer.BYTES);
                double value = missing ? Double.NaN : entries.getDouble(i * Double.BYTES);
                Decoding.require(at > last && at < width, "a vector's indices are out of order or out of range");
                last = at;
                if (!column.sparse()) {
                    dense[row * width + at] = value;
                } else if (value != 0) {
                    sparse.add(at, value);
                }
            }
            sparse.endRow();
        }
        return column.sparse() ? sparse.take() : DenseRows.of(rows, width, dense);
    }

    /** Refuses a row of another width. */
    private boolean isMissing(long row, int length) {
        if (length != width && length != 0) {
            String field = Faults.quoted(column.field().name());
            throw new BadInputException(name + ", row " + (row + 1) + ": the vector in column " + field + " has length "
                    + length + ", but the first has " + width
                    + ". Give all one length, or use other columns with --exclude " + field + ".");
        }
        return length == 0;
    }
}
