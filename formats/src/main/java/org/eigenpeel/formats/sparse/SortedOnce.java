package org.eigenpeel.formats.sparse;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Entries that the first pass over a table sorts, and that are kept for later passes. */
public final class SortedOnce implements AutoCloseable {
    private final Consumer<EntrySorter> entries;
    private @Nullable EntrySorter sorted;

    public SortedOnce(Consumer<EntrySorter> entries) {
        this.entries = entries;
    }

    public synchronized EntrySorter sorted() {
        if (sorted == null) {
            EntrySorter sorter = new EntrySorter();
            try {
                entries.accept(sorter);
                sorter.finish();
            } catch (RuntimeException e) {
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
