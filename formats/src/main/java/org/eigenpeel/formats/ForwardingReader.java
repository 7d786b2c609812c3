package org.eigenpeel.formats;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A reader whose blocks are made from another's, row for row. They lie in no file unless it says so. */
abstract class ForwardingReader implements BlockReader {
    final BlockReader inner;

    ForwardingReader(BlockReader inner) {
        this.inner = inner;
    }

    @Override
    public List<String> labels(int row) {
        return inner.labels(row);
    }

    @Override
    public String locate(int row) {
        return inner.locate(row);
    }

    /** The row's number in the input, from 1, which {@code --exclude-rows} takes; 0 in a share. */
    long number(int row) {
        return inner instanceof ForwardingReader forwarding ? forwarding.number(row) : 0;
    }

    @Override
    public long droppedRows() {
        return inner.droppedRows();
    }

    @Override
    public double @Nullable [] weights() {
        return inner.weights();
    }

    @Override
    public List<String> notices() {
        return inner.notices();
    }

    @Override
    public void close() {
        inner.close();
    }
}
