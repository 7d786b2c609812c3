package org.eigenpeel.formats.sparse;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.solver.rows.RowBlock;
import org.jspecify.annotations.Nullable;

/** Reads the rows of a LIBSVM text that start before a given byte. */
final class LibsvmReader implements BlockReader {
    private final String name;
    private final Words words;
    private final LibsvmLines lines;
    private final long end;
    private final int columns;
    private final int firstIndex;
    private final SparseBuilder builder;
    private final List<String> labels = new ArrayList<>();
    private long[] places = new long[64];

    LibsvmReader(String name, Words words, long end, int columns, int firstIndex) {
        this.name = name;
        this.words = words;
        this.lines = new LibsvmLines(words);
        this.end = end;
        this.columns = columns;
        this.firstIndex = firstIndex;
        this.builder = new SparseBuilder(columns);
    }

    @Override
    public @Nullable RowBlock next() {
        labels.clear();
        try {
            while (!builder.full() && lines.nextRow(end)) {
                readRow();
            }
        } catch (IOException e) {
            throw Faults.unreadable(name, e);
        }
        return builder.rows() == 0 ? null : builder.take();
    }

    private void readRow() throws IOException {
        if (labels.size() == places.length) {
            places = Arrays.copyOf(places, 2 * places.length);
        }
        places[labels.size()] = words.place();
        labels.add(lines.label());
        // A row with more entries than columns has repeated one, and is not read further.
        while (builder.entriesInRow() <= columns && lines.nextPair()) {
            long column = lines.index() - firstIndex;
            if (column < 0 || column >= columns) {
                throw words.fault("index " + lines.index() + " is outside " + firstIndex + " to "
                        + (columns - 1 + firstIndex) + "; check --features and --first-index");
            }
            builder.add((int) column, lines.value());
        }
        int repeated = builder.endRow();
        if (repeated >= 0) {
            throw words.fault("index " + (repeated + firstIndex) + " appears twice");
        }
    }

    @Override
    public List<String> labels(int row) {
        return List.of(labels.get(row));
    }

    @Override
    public String locate(int row) {
        return words.locate(places[row]);
    }

    @Override
    public void close() {
        try {
            words.close();
        } catch (IOException e) {
            throw Faults.unreadable(name, e);
        }
    }
}
