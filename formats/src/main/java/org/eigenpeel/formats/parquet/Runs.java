package org.eigenpeel.formats.parquet;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.LongStream;
import org.eigenpeel.formats.source.Decoding;

/** Decodes Parquet's mix of repeated values and bit-packed groups, a run at a time. */
final class Runs {
    private static final int PACKED = -1;

    private final ByteBuffer in;
    private final int bits;
    /** Where the next packed value or the next run begins, in bits. */
    private long place;

    private long leftInRun;
    private long repeated;

    Runs(ByteBuffer in, int bits) {
        Decoding.require(bits >= 0 && bits <= Integer.SIZE, "a bit width is out of range");
        this.in = in.slice().order(ByteOrder.LITTLE_ENDIAN);
        this.bits = bits;
    }

    static Runs ofLevels(ByteBuffer in, int highest) {
        return new Runs(in, Integer.SIZE - Integer.numberOfLeadingZeros(highest));
    }

    /** Writes the next {@code count} values to the start of {@code into}. */
    void read(int[] into, int count) {
        for (int done = 0; done < count; ) {
            int end = done + advance(count - done);
            if (repeated == PACKED) {
                unpack(into, done, end);
            } else {
                Arrays.fill(into, done, end, (int) repeated);
            }
            done = end;
        }
    }

    /** Passes over the next {@code count} values, if they are all {@code value} in one run. */
    boolean skipIfAll(int value, int count) {
        advance(0);
        boolean all = repeated == value && leftInRun >= count;
        leftInRun -= all ? count : 0;
        return all;
    }

    /** The levels below the highest, each as its place in the high half and its value in the low. Vectors have few. */
    static long[] below(ByteBuffer in, int highest, int count) {
        LongStream.Builder found = LongStream.builder();
        Runs runs = ofLevels(in, highest);
        for (int done = 0; highest > 0 && done < count; ) {
            int end = done + runs.advance(count - done);
            for (int at = done; runs.repeated != highest && at < end; at++) {
                long level = runs.repeated == PACKED ? runs.take(runs.bits) : runs.repeated;
                Decoding.require(level <= highest, "a level is out of range");
                if (level < highest) {
                    found.add(((long) at << 32) | level);
                }
            }
            done = end;
        }
        return found.build().toArray();
    }

    /** Claims as many of the {@code wanted} values as one run has left, and returns their number. */
    private int advance(int wanted) {
        while (leftInRun == 0) {
            long header = 0;
            for (long shift = 0, next = 0x80; next >= 0x80; shift += 7) {
                next = take(Byte.SIZE);
                header |= (next & 0x7F) << shift;
            }
            Decoding.require(header >= 0 && header >> 34 == 0, "a run is too long");
            boolean packed = (header & 1) == 1;
            leftInRun = (header >> 1) * (packed ? 8 : 1);
            repeated = packed ? PACKED : take((bits + 7) / 8 * 8);
        }
        int count = (int) Math.min(wanted, leftInRun);
        leftInRun -= count;
        return count;
    }

    private void unpack(int[] into, int from, int to) {
        int done = from;
        // One word gives all the values that it is sure to hold whole, wherever in a byte they begin.
        int inWord = (Long.SIZE - 7) / Math.max(1, bits);
        long mask = (1L << bits) - 1;
        for (long lastWord = (long) in.limit() - Long.BYTES; done + inWord <= to && place >>> 3 <= lastWord; ) {
            long word = in.getLong((int) (place >>> 3)) >>> (place & 7);
            for (int end = done + inWord; done < end; done++, word >>>= bits) {
                into[done] = (int) (word & mask);
            }
            place += (long) inWord * bits;
        }
        for (; done < to; done++) {
            into[done] = (int) take(bits);
        }
    }

    private long take(int count) {
        int first = (int) (place >>> 3);
        long word = first <= in.limit() - Long.BYTES ? in.getLong(first) : lastBytes(first, count);
        long value = (word >>> (place & 7)) & ((1L << count) - 1);
        place += count;
        return value;
    }

    private long lastBytes(int first, int count) {
        long word = 0;
        for (int at = first; 8L * at < place + count; at++) {
            word |= (in.get(at) & 0xFFL) << (8 * (at - first));
        }
        return word;
    }
}
