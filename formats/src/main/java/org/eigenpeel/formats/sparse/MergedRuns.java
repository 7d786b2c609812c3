package org.eigenpeel.formats.sparse;

import static org.eigenpeel.formats.sparse.EntrySorter.CHUNK_ENTRIES;
import static org.eigenpeel.formats.sparse.EntrySorter.ENTRY_BYTES;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** A cursor over sorted runs of entries, which gives them in one order. */
final class MergedRuns implements AutoCloseable {
    private static final long END = Long.MAX_VALUE;

    private final @Nullable FileChannel file;
    private final ByteBuffer bytes =
            ByteBuffer.allocate(CHUNK_ENTRIES * ENTRY_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    private final PriorityQueue<Run> waiting = new PriorityQueue<>(Comparator.comparingLong(run -> run.key));
    private Run current;

    /** One run, in memory. */
    MergedRuns(long[] keys, double[] values, int count) {
        file = null;
        current = new Run(keys, values, count, 0, 0);
    }

    /** The runs that end at these offsets of a file. */
    MergedRuns(Path path, List<Long> ends) throws IOException {
        file = FileChannel.open(path);
        long start = 0;
        for (long end : ends) {
            Run run = new Run(new long[CHUNK_ENTRIES], new double[CHUNK_ENTRIES], 0, start, end);
            refill(run);
            waiting.add(run);
            start = end;
        }
        current = waiting.remove();
    }

    /** The current entry's row; larger than any row at the end. */
    long row() {
        return current.key == END ? END : current.key >>> 32;
    }

    int column() {
        return (int) current.key;
    }

    double value() {
        return current.values[current.index];
    }

    void advance() throws IOException {
        Run run = current;
        if (++run.index < run.count) {
            run.key = run.keys[run.index];
        } else {
            refill(run);
        }
        Run rival = waiting.peek();
        if (rival != null && rival.key < run.key) {
            current = waiting.remove();
            waiting.add(run);
        }
    }

    private void refill(Run run) throws IOException {
        if (file == null || run.position == run.end) {
            run.key = END;
            return;
        }
        bytes.clear().limit((int) Math.min(bytes.capacity(), run.end - run.position));
        while (bytes.hasRemaining()) {
            if (file.read(bytes, run.position + bytes.position()) < 0) {
                throw new EOFException();
            }
        }
        run.position += bytes.flip().limit();
        run.count = bytes.limit() / ENTRY_BYTES;
        bytes.asLongBuffer().get(0, run.keys, 0, run.count);
        bytes.asDoubleBuffer().get(run.count, run.values, 0, run.count);
        run.index = 0;
        run.key = run.keys[0];
    }

    @Override
    public void close() throws IOException {
        if (file != null) {
            file.close();
        }
    }

    private static final class Run {
        final long[] keys;
        final double[] values;
        final long end;
        long position;
        int count;
        int index;
        long key;

        Run(long[] keys, double[] values, int count, long position, long end) {
            this.keys = keys;
            this.values = values;
            this.count = count;
            this.position = position;
            this.end = end;
            key = count == 0 ? END : keys[0];
        }
    }
}
