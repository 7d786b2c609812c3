package org.eigenpeel.formats.sparse;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Entries that the first pass over a table sorts, and that are kept for later passes. */
public final class SortedOnce implements AutoCloseable {
    private final Entries entries;
    private @Nullable EntrySorter sorted;

    /** Lists a matrix's entries. */
    public interface Entries {
        void addAllTo(EntrySink sink) throws IOException;
    }

    public SortedOnce(Entries entries) {
        this.entries = entries;
    }

    public synchronized EntrySorter sorted() throws IOException {
        if (sorted == null) {
            EntrySorter sorter = new EntrySorter();
            try {
                entries.addAllTo(sorter);
                sorter.finish();
            } catch (IOException | RuntimeException e) {
                sorter.close();
                throw e;
            }
            sorted = sorter;
        }
        return sorted;
    }

    @Override
    public synchronized void close() {
        if (sorted != null) {
            sorted.close();
        }
    }
}
