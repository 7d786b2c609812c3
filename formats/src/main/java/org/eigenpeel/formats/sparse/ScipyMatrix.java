package org.eigenpeel.formats.sparse;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.binary.ArrayLayout;
import org.eigenpeel.formats.binary.ArrayTable;
import org.eigenpeel.formats.binary.NpyHeader;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.Source;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.Shape;

/** The archive that {@code scipy.sparse.save_npz} writes. */
final class ScipyMatrix {
    private ScipyMatrix() {}

    static Table open(Archive archive) throws IOException {
        String name = archive.name();
        String format = format(archive.member("format"));
        if (!List.of("csr", "csc", "coo").contains(format)) {
            throw new BadInputException(name + " holds a SciPy matrix in the format " + Faults.quoted(format)
                    + "; only csr, csc and coo can be read. Save matrix.tocsr() instead.");
        }
        Table size = vector(archive, "shape");
        if (size.shape().rows() != 2) {
            throw new BadInputException(
                    name + " holds a sparse array of rank " + size.shape().rows() + ", not a matrix.");
        }
        long rows;
        int columns;
        try (Numbers numbers = new Numbers(size)) {
            rows = numbers.next(0, Long.MAX_VALUE);
            columns = Faults.checkedColumns(name, numbers.next(0, Long.MAX_VALUE));
            numbers.finish();
        }
        Table data = vector(archive, "data");
        long entries = data.shape().rows();
        Shape shape = SparseBuilder.shape(rows, columns, entries);
        if (format.equals("csr")) {
            return new CsrTable(
                    name, shape, vector(archive, "indptr", rows + 1), vector(archive, "indices", entries), data);
        }
        UnorderedTable.checkedRows(name, rows);
        if (format.equals("csc")) {
            Table starts = vector(archive, "indptr", columns + 1L);
            Table indices = vector(archive, "indices", entries);
            return UnorderedTable.of(name, shape, sink -> addColumns(shape, starts, indices, data, sink));
        }
        Table row = vector(archive, "row", entries);
        Table column = vector(archive, "col", entries);
        return UnorderedTable.of(name, shape, sink -> addCoordinates(shape, row, column, data, sink));
    }

    /** The name is stored as bytes or as UTF-32. */
    private static String format(Source member) throws IOException {
        int start = NpyHeader.read(member).length();
        byte[] bytes = member.head(start + 64);
        return new String(bytes, start, bytes.length - start, StandardCharsets.ISO_8859_1).replace("\0", "");
    }

    private static Table vector(Archive archive, String name) throws IOException {
        Source member = archive.member(name);
        ArrayLayout layout = NpyHeader.read(member).layout();
        if (layout.dimensions().size() != 1) {
            throw Faults.damaged(member.name(), "it is " + layout.describe() + ", not a vector");
        }
        return new ArrayTable(member, layout);
    }

    private static Table vector(Archive archive, String name, long length) throws IOException {
        Table vector = vector(archive, name);
        if (vector.shape().rows() != length) {
            throw Faults.damaged(vector.name(), "it has " + vector.shape().rows() + " numbers, not " + length);
        }
        return vector;
    }

    private static void addColumns(Shape shape, Table indptr, Table indices, Table data, EntrySink sink) {
        try (CompressedLines columns = new CompressedLines(indptr, indices, data, shape.rows())) {
            for (int column = 0; column < shape.columns(); column++) {
                for (long left = columns.nextLength(); left > 0; left--) {
                    sink.add(columns.nextIndex(), column, columns.nextValue());
                }
            }
            columns.finish();
        }
    }

    private static void addCoordinates(Shape shape, Table row, Table column, Table data, EntrySink sink) {
        try (Numbers rows = new Numbers(row);
                Numbers columns = new Numbers(column);
                Numbers values = new Numbers(data)) {
            for (long left = data.shape().rows(); left > 0; left--) {
                sink.add(
                        (int) rows.next(0, shape.rows() - 1),
                        (int) columns.next(0, shape.columns() - 1L),
                        values.next());
            }
            rows.finish();
            columns.finish();
            values.finish();
        }
    }
}
