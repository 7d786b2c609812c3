package org.eigenpeel.formats.hdf5;

import io.jhdf.api.Group;
import io.jhdf.api.Node;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.eigenpeel.formats.Room;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.binary.ArrayLayout;
import org.eigenpeel.formats.binary.Element;
import org.eigenpeel.formats.binary.StoredRows;
import org.eigenpeel.formats.source.CountingReader;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.FeatureTypes;
import org.eigenpeel.formats.sparse.EntrySink;
import org.eigenpeel.formats.sparse.SortedOnce;
import org.eigenpeel.formats.sparse.SortedReader;
import org.eigenpeel.formats.sparse.SparseBuilder;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.SparseRows;
import org.jspecify.annotations.Nullable;

/** A group of {@code data}, {@code indices} and {@code indptr}. Rows are streamed; columns must first be sorted into rows. */
final class SparseMatrix {
    private static final int STARTS_AT_ONCE = 1 << 16;

    private final Hdf5File file;
    private final Node group;
    private final Shape shape;
    private final boolean byRows;
    private final Hdf5Array starts;
    private final Hdf5Array indices;
    private final Hdf5Array values;

    SparseMatrix(Hdf5File file, Node group, long rows, long columns, boolean byRows) {
        this.file = file;
        this.group = group;
        this.byRows = byRows;
        starts = new Hdf5Array(file, file.dataset(group, "indptr"));
        indices = new Hdf5Array(file, file.dataset(group, "indices"));
        values = new Hdf5Array(file, file.dataset(group, "data"));
        require(rows >= 0 && columns >= 0 && (byRows || rows <= Integer.MAX_VALUE), "its shape is out of range");
        shape = SparseBuilder.shape(rows, Faults.checkedColumns(file.mention(group), columns), values.rows());
        require(
                starts.rows() == (byRows ? rows : columns) + 1
                        && indices.rows() == values.rows()
                        && Stream.of(starts, indices, values)
                                .allMatch(array -> array.layout().columns() == 1),
                "the lengths of its arrays do not match its shape");
    }

    /** One of AnnData's, in either layout; null for any other node. */
    static @Nullable SparseMatrix ofAnnData(Hdf5File file, Node node) {
        List<Object> size = annDataShape(node);
        return size.isEmpty()
                ? null
                : new SparseMatrix(
                        file,
                        node,
                        ((Number) size.get(0)).longValue(),
                        ((Number) size.get(1)).longValue(),
                        encoding(node).startsWith("csr"));
    }

    /** Empty unless the node is one of AnnData's sparse matrices. */
    static List<Object> annDataShape(Node node) {
        return node instanceof Group && encoding(node).matches("cs[rc](_matrix)?")
                ? Hdf5File.attribute(node, node.getAttribute("shape") != null ? "shape" : "h5sparse_shape")
                : List.of();
    }

    private static String encoding(Node node) {
        return Hdf5File.text(node, node.getAttribute("h5sparse_format") != null ? "h5sparse_format" : "encoding-type");
    }

    Table table(Annotations annotations, Runnable release) {
        int[] used = annotations.used();
        int columns = used == null ? shape.columns() : used.length;
        Supplier<int @Nullable []> places = () -> used == null ? null : FeatureTypes.places(used, shape.columns());
        if (byRows) {
            return annotations.table(
                    file,
                    group,
                    shape,
                    true,
                    share -> new CountingReader(file.name(), share.from(shape.rows()), share.to(shape.rows())) {
                        private final LineReader lines = new LineReader();
                        private final int @Nullable [] place = places.get();

                        @Override
                        protected RowBlock read(long first, long left, Room room) {
                            SparseRows block = lines.read(first, left);
                            return place == null && rising(block) ? block : rebuilt(block, place, columns);
                        }
                    },
                    release);
        }
        SortedOnce rows = new SortedOnce(sink -> addColumns(places.get(), sink));
        return annotations.table(
                file,
                group,
                shape,
                false,
                share -> new SortedReader(file.name(), SparseBuilder.shape(shape.rows(), columns, 0), rows.sorted()),
                () -> {
                    rows.close();
                    release.run();
                });
    }

    private void addColumns(int @Nullable [] places, EntrySink sink) {
        LineReader lines = new LineReader();
        for (int column = 0; column < shape.columns(); ) {
            SparseRows block = lines.read(column, shape.columns() - column);
            for (int line = 0; line < block.rows(); line++, column++) {
                int place = places == null ? column : places[column];
                for (int entry = block.start()[line]; place >= 0 && entry < block.start()[line + 1]; entry++) {
                    sink.add(block.column()[entry], place, block.value()[entry]);
                }
            }
        }
    }

    private static boolean rising(SparseRows block) {
        int[] column = block.column();
        int falls = 0;
        for (int row = 0; row < block.rows(); row++) {
            for (int entry = block.start()[row] + 1, end = block.start()[row + 1]; entry < end; entry++) {
                falls |= column[entry] - column[entry - 1] - 1;
            }
        }
        return falls >= 0;
    }

    /** The entries of the columns in use, in order. Those in one place are summed, as SciPy does. */
    private static SparseRows rebuilt(SparseRows block, int @Nullable [] places, int columns) {
        SparseBuilder builder = new SparseBuilder(columns);
        int[] column = block.column();
        for (int row = 0; row < block.rows(); row++) {
            int first = block.start()[row];
            int last = block.start()[row + 1] - 1;
            // Cell Ranger lists a cell's genes downwards, and taking them from the end spares a sort.
            boolean downwards = first < last && column[first] > column[last];
            for (int i = 0; i <= last - first; i++) {
                int entry = downwards ? last - i : first + i;
                int place = places == null ? column[entry] : places[column[entry]];
                if (place >= 0) {
                    builder.add(place, block.value()[entry]);
                }
            }
            builder.endRow();
        }
        return builder.take();
    }

    private void require(boolean sound, String otherwise) {
        if (!sound) {
            throw Faults.damaged(file.mention(group), otherwise);
        }
    }

    /** Reads the compressed lines, which are rows or columns, as blocks whose entries are in range but in any order. */
    private final class LineReader {
        private final Vector startAt = new Vector(starts);
        private final Vector indexAt = new Vector(indices);
        private final Vector valueAt = new Vector(values);
        private final int width = byRows ? shape.columns() : (int) shape.rows();
        private double[] window = new double[0];
        private long windowStart;

        SparseRows read(long first, long left) {
            if (first + 1 >= windowStart + window.length) {
                windowStart = first;
                window = startAt.doubles(first, (int) Math.min(left, STARTS_AT_ONCE) + 1);
            }
            int from = (int) (first - windowStart);
            long base = (long) window[from];
            int to = from;
            for (; to + 1 < window.length && window[to] - base < SparseRows.BLOCK_ENTRIES; to++) {
                double length = window[to + 1] - window[to];
                if (!(length >= 0
                        && length <= (double) width + SparseRows.BLOCK_ENTRIES
                        && base >= 0
                        && window[to + 1] <= values.rows())) {
                    require(false, "indptr is out of order or out of range at " + (windowStart + to + 1));
                }
            }
            require(
                    to > from
                            && (first > 0 || base == 0)
                            && (windowStart + to + 1 < starts.rows() || window[to] == values.rows()),
                    "indptr does not span its data");
            int[] start = Arrays.stream(window, from, to + 1)
                    .mapToInt(offset -> (int) (offset - base))
                    .toArray();
            int[] index = indexAt.ints(base, start[to - from]);
            int outside = 0;
            for (int each : index) {
                outside |= each | (width - 1 - each);
            }
            require(outside >= 0, "an index is not from 0 to " + (width - 1));
            return new SparseRows(width, start, index, valueAt.doubles(base, index.length));
        }
    }

    private record Vector(ArrayLayout layout, Hdf5Array.Cursor cursor) {
        Vector(Hdf5Array array) {
            this(array.layout(), array.cursor());
        }

        private DenseRows cells(long first, int count) {
            return StoredRows.of(1, count, layout.element(), layout.order(), cursor.bytes(first, count));
        }

        double[] doubles(long first, int count) {
            double[] numbers = new double[count];
            cells(first, count).copyRow(0, numbers);
            return numbers;
        }

        int[] ints(long first, int count) {
            int[] numbers = new int[count];
            if (layout.element() == Element.INT32) {
                cells(first, count).cells().asIntBuffer().get(numbers);
            } else {
                double[] wide = doubles(first, count);
                for (int i = 0; i < count; i++) {
                    numbers[i] = (int) wide[i];
                }
            }
            return numbers;
        }
    }
}
