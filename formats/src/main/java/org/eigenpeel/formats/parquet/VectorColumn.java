package org.eigenpeel.formats.parquet;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import org.apache.parquet.format.RowGroup;
import org.eigenpeel.formats.binary.Element;
import org.eigenpeel.formats.source.Decoding;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.sparse.SparseBuilder;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.Shape;
import org.jspecify.annotations.Nullable;

/**
 * A column whose values are the rows: lists of numbers, or Spark's vectors. The schema has no width, so the first rows give it.
 *
 * @param width 0 when no row has a vector
 * @param even whether the first rows all have that width
 */
record VectorColumn(Field field, int width, boolean even, boolean sparse) {
    private static final int ROWS_COMPARED = 100;
    private static final List<String> SPARK = List.of("type", "size", "indices", "values");

    /** Null unless the field is such a column. */
    static @Nullable VectorColumn of(String name, Path path, Footer footer, Field field) throws IOException {
        List<Leaf> leaves = field.leaves();
        boolean spark = leaves.stream()
                        .map(leaf -> leaf.path().size() > 1 ? leaf.path().get(1).getName() : "")
                        .toList()
                        .equals(SPARK)
                && leaves.stream().map(Leaf::depth).toList().equals(List.of(0, 0, 1, 1));
        if (!(spark || (leaves.size() == 1 && leaves.get(0).isListed()))
                || !leaves.stream().allMatch(leaf -> leaf.value().isPlainNumber())) {
            return null;
        }
        if (spark
                && !leaves.stream()
                        .map(leaf -> leaf.value().storedAs())
                        .toList()
                        .equals(List.of(Element.INT32, Element.INT32, Element.INT32, Element.FLOAT64))) {
            return null;
        }
        leaves.forEach(leaf -> footer.requireKnownCodec(name, leaf.value()));
        try (FileChannel file = FileChannel.open(path)) {
            return Decoding.guard(
                    name, () -> "column " + Faults.quoted(field.name()), () -> measure(name, file, footer, field));
        }
    }

    private static VectorColumn measure(String name, FileChannel file, Footer footer, Field field) throws IOException {
        int width = 0;
        int compared = 0;
        boolean even = true;
        double entries = 0;
        for (RowGroup group : footer.groups()) {
            entries += (double) Footer.chunk(group, values(field).value()).getNum_values();
            if (compared < ROWS_COMPARED && group.getNum_rows() > 0) {
                VectorCursor cursor = new VectorCursor(name, file, group, new VectorColumn(field, 0, true, false));
                for (long row = 0; row < group.getNum_rows() && compared < ROWS_COMPARED; row++) {
                    int length = cursor.skipRow();
                    width = width == 0 ? length : width;
                    even &= length == 0 || length == width;
                    compared += length > 0 ? 1 : 0;
                }
            }
        }
        // Spark stores each row in whichever form is shorter, so the file's density decides.
        return new VectorColumn(
                field, width, even, field.leaves().size() > 1 && entries < 0.25 * width * footer.rows());
    }

    private static Leaf values(Field field) {
        return field.leaves().get(field.leaves().size() - 1);
    }

    Leaf values() {
        return values(field);
    }

    /** Lists of whole numbers of any length are tags or tokens; lists of floats that differ are faulty vectors. */
    boolean holdsVectors() {
        return width > 0 && (even || values().value().storedAs().name().startsWith("FLOAT"));
    }

    CellType cellType() {
        return values().value().cellType();
    }

    Shape shape(String name, Footer footer) {
        int columns = Faults.checkedColumns(name, Math.max(1, width));
        long entries = footer.groups().stream()
                .mapToLong(group -> Footer.chunk(group, values().value()).getNum_values())
                .sum();
        return sparse
                ? SparseBuilder.shape(footer.rows(), columns, entries)
                : new Shape(
                        footer.rows(),
                        columns,
                        false,
                        footer.rows() * columns * cellType().bytes(),
                        List.of(),
                        List.of());
    }
}
