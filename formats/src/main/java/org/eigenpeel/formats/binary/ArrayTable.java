package org.eigenpeel.formats.binary;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.Source;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.ColumnReader;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.Share;
import org.jspecify.annotations.Nullable;

/** The rows of a binary array in a file or pipe. */
public class ArrayTable implements Table {
    private final Source source;
    private final ArrayLayout layout;
    private final Shape shape;
    private final boolean byColumns;

    /** Refuses a layout that the source is too short or too long for, as far as that can be told without reading. */
    public ArrayTable(Source source, ArrayLayout layout) throws IOException {
        this.source = source;
        this.layout = layout;
        if (source.plainFile() == null && layout.bytes() > Faults.mostBytes(source)) {
            throw Faults.damaged(
                    source.name(), "its header declares " + layout.describe() + " numbers, far more than it holds");
        }
        byColumns = layout.columnMajor() && layout.columns() > 1;
        Path file = byColumns ? source.seekableFile() : source.plainFile();
        if (file != null) {
            checkSize(Files.size(file) - layout.offset());
        }
        shape = layout.shape(source.name());
    }

    private void checkSize(long present) {
        if (present != layout.bytes()) {
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "%s %s: its header declares %s numbers of %d bytes each, but %,d bytes follow it. Copy or export it"
                            + " again.",
                    name(),
                    present < layout.bytes() ? "is truncated" : "has trailing bytes",
                    layout.describe(),
                    layout.element().bytes(),
                    present));
        }
    }

    @Override
    public String name() {
        return source.name();
    }

    @Override
    public Shape shape() {
        return shape;
    }

    @Override
    public boolean splittable() {
        return source.plainFile() != null;
    }

    @Override
    public BlockReader read(Share share) {
        try {
            return byColumns
                    ? new ColumnMajorReader(name(), source.seekableFile(), layout, share)
                    : new RowMajorReader(source, layout, share);
        } catch (IOException e) {
            throw Faults.unreadable(name(), e);
        }
    }

    @Override
    public @Nullable ColumnReader byColumns() {
        Path file = source.plainFile();
        return file == null ? null : ArrayColumns.of(file, layout);
    }

    /** Its columns as rows, from the same bytes; null unless it has rows and can be read {@link #byColumns}. */
    public @Nullable Table transposed() {
        if (byColumns() == null || layout.rows() == 0) {
            return null;
        }
        List<Long> turned = List.of(layout.columns(), layout.rows());
        try {
            return new ArrayTable(
                    source,
                    new ArrayLayout(layout.offset(), layout.element(), layout.order(), turned, !layout.columnMajor()));
        } catch (IOException e) {
            throw Faults.unreadable(name(), e);
        }
    }
}
