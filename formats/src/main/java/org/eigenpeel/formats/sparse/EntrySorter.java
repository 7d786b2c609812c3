package org.eigenpeel.formats.sparse;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.eigenpeel.formats.source.TempFile;
import org.jspecify.annotations.Nullable;

/** Puts entries in row order within bounded memory: sorted runs go to a temporary file, and are merged when read. */
public final class EntrySorter implements EntrySink, AutoCloseable {
    static final int ENTRY_BYTES = 16;
    /** A run is stored in chunks of so many keys, each followed by their values. */
    static final int CHUNK_ENTRIES = 2048;

    private static final int DIGIT_BITS = 11;

    private final int runLength;
    private final List<Long> runEnds = new ArrayList<>();
    private @Nullable TempFile spill;

    /** The row in the high half, and the column in the low. */
    private long[] keys = new long[16];

    private double[] values = new double[16];
    private int count;

    /** Takes at most an eighth of the heap, since sorting needs each entry twice. */
    public EntrySorter() {
        this((int) Math.min(1 << 22, Runtime.getRuntime().maxMemory() / 8 / (2 * ENTRY_BYTES)));
    }

    EntrySorter(int runLength) {
        this.runLength = runLength;
    }

    @Override
    public void add(int row, int column, double value) {
        if (count == runLength) {
            spillRun();
        } else if (count == keys.length) {
            keys = Arrays.copyOf(keys, Math.min(runLength, 2 * count));
            values = Arrays.copyOf(values, keys.length);
        }
        keys[count] = ((long) row << 32) | column;
        values[count++] = value;
    }

    /** Ends the adding. */
    public void finish() {
        TempFile file = spill;
        if (file == null) {
            sortRun();
        } else {
            spillRun();
            file.finish();
            keys = new long[0];
            values = new double[0];
        }
    }

    /** A pass over the finished entries. */
    MergedRuns merge() throws IOException {
        return spill == null ? new MergedRuns(keys, values, count) : new MergedRuns(spill.path(), runEnds);
    }

    private void spillRun() {
        sortRun();
        TempFile file = spill == null ? new TempFile() : spill;
        spill = file;
        ByteBuffer chunk = ByteBuffer.allocate(CHUNK_ENTRIES * ENTRY_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        for (int first = 0; first < count; first += CHUNK_ENTRIES) {
            int some = Math.min(CHUNK_ENTRIES, count - first);
            chunk.clear().limit(some * ENTRY_BYTES);
            chunk.asLongBuffer().put(0, keys, first, some);
            chunk.asDoubleBuffer().put(some, values, first, some);
            file.append(chunk);
        }
        runEnds.add(file.size());
        count = 0;
    }

    /** A stable radix sort. Most files are in row order already, or in column order, which leaves only the rows to sort. */
    private void sortRun() {
        boolean sorted = true;
        boolean byColumn = true;
        long varying = 0;
        for (int i = 1; i < count; i++) {
            sorted &= keys[i - 1] <= keys[i];
            byColumn &= (int) keys[i - 1] <= (int) keys[i];
            varying |= keys[i - 1] ^ keys[i];
        }
        if (sorted) {
            return;
        }
        long[] spareKeys = new long[keys.length];
        double[] spareValues = new double[keys.length];
        long unsorted = byColumn ? (varying >>> 32) << 32 : varying;
        while (unsorted != 0) {
            int shift = Long.numberOfTrailingZeros(unsorted);
            distribute(shift, spareKeys, spareValues);
            long[] oldKeys = keys;
            double[] oldValues = values;
            keys = spareKeys;
            values = spareValues;
            spareKeys = oldKeys;
            spareValues = oldValues;
            unsorted &= ~(((1L << DIGIT_BITS) - 1) << shift);
        }
    }

    private void distribute(int shift, long[] toKeys, double[] toValues) {
        int mask = (1 << DIGIT_BITS) - 1;
        int[] next = new int[mask + 2];
        for (int i = 0; i < count; i++) {
            next[((int) (keys[i] >>> shift) & mask) + 1]++;
        }
        for (int digit = 0; digit < mask; digit++) {
            next[digit + 1] += next[digit];
        }
        for (int i = 0; i < count; i++) {
            int place = next[(int) (keys[i] >>> shift) & mask]++;
            toKeys[place] = keys[i];
            toValues[place] = values[i];
        }
    }

    @Override
    public void close() {
        if (spill != null) {
            spill.close();
        }
    }
}
