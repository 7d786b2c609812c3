package org.eigenpeel.formats;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.eigenpeel.formats.binary.ArrayTable;
import org.eigenpeel.formats.hdf5.Hdf5Format;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.FileSets;
import org.eigenpeel.formats.source.Format;
import org.eigenpeel.formats.source.Locations;
import org.eigenpeel.formats.source.SpoolingSource;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.ColumnReader;
import org.eigenpeel.solver.settings.ReadOptions;
import org.jspecify.annotations.Nullable;

/** The table that a format finds in one file or pipe. It owns the source. */
final class FileTable extends ForwardingTable {
    private final SpoolingSource source;
    private final Format format;
    private final List<String> notices = new ArrayList<>();

    private FileTable(Table inner, SpoolingSource source, Format format) {
        super(inner);
        this.source = source;
        this.format = format;
    }

    /** Spools a pipe that must give {@code twoPasses}. Closes the source if it fails. */
    static FileTable open(SpoolingSource source, ReadOptions options, boolean twoPasses) {
        boolean opened = false;
        try {
            Format format = Formats.of(source, options);
            if (options.mask() != null && !(format instanceof Hdf5Format)) {
                throw new BadInputException(
                        "--mask needs an .h5ad, and " + source.name() + " is not one. Choose columns with --columns.");
            }
            if (source.onePass() && twoPasses) {
                source.seekableFile();
            }
            FileTable table = new FileTable(format.open(source, options), source, format);
            if (source.name().contains("matrix.mtx")
                    && !options.transpose()
                    && FileSets.Tenx.of(Locations.path(source.name())) != null) {
                table.notices.add(source.name()
                        + " has genes as its rows. To make cells the rows, name its folder as the input.");
            }
            opened = true;
            return table;
        } catch (IOException e) {
            throw Faults.unreadable(source.name(), e);
        } finally {
            if (!opened) {
                source.close();
            }
        }
    }

    /** Whether the format has applied the options that choose columns. */
    boolean columnsChosen() {
        return format.choosesColumns();
    }

    /** The transpose, if that needs no copy. It lasts as long as this table. */
    @Nullable
    Table transposedInPlace() {
        return inner instanceof ArrayTable array ? array.transposed() : null;
    }

    boolean sparseByContent() {
        return format.sparseByContent();
    }

    @Override
    public @Nullable ColumnReader byColumns() {
        return inner.byColumns();
    }

    @Override
    public List<String> notices() {
        return Stream.concat(inner.notices().stream(), notices.stream()).toList();
    }

    @Override
    public boolean onePass() {
        return source.onePass();
    }

    @Override
    public void close() {
        try {
            inner.close();
        } finally {
            source.close();
        }
    }
}
