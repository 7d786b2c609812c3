package org.eigenpeel.formats.parquet;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.LongStream;
import org.eigenpeel.formats.source.Decoding;

/** Decodes Parquet's mix of repeated values and bit-packed groups, a run at a time. */
final class Runs {
    private final ByteBuffer in;
    private final int bits;

    private boolean packed;
    private long pending;
    private int pendingBits;

    private Runs(ByteBuffer in, int bits) {
        Decoding.require(bits >= 0 && bits <= Integer.SIZE, "a bit width is out of range");
        this.in = in;
        this.bits = bits;
    }

    static void decode(ByteBuffer in, int bits, int[] into, int count) {
        Runs runs = new Runs(in, bits);
        for (int done = 0; done < count; ) {
            int end = done + runs.start(count - done);
            if (runs.packed) {
                for (; done < end; done++) {
                    into[done] = runs.take(bits);
                }
            } else {
                Arrays.fill(into, done, end, runs.repeated());
                done = end;
            }
        }
    }

    /** The levels below the highest, each as its place in the high half and its value in the low. Vectors have few. */
    static long[] below(ByteBuffer in, int highest, int count) {
        LongStream.Builder found = LongStream.builder();
        Runs runs = new Runs(in, Integer.SIZE - Integer.numberOfLeadingZeros(highest));
        for (int done = 0; highest > 0 && done < count; ) {
            int end = done + runs.start(count - done);
            int repeated = runs.packed ? -1 : runs.repeated();
            for (int at = done; repeated != highest && at < end; at++) {
                int level = runs.packed ? runs.take(runs.bits) : repeated;
                Decoding.require(level <= highest, "a level is out of range");
                if (level < highest) {
                    found.add(((long) at << 32) | level);
                }
            }
            done = end;
        }
        return found.build().toArray();
    }

    /** Starts the next run, and gives how many of its values are wanted. */
    private int start(int wanted) {
        long header = 0;
        for (int shift = 0, next = -1; next < 0; shift += 7) {
            next = in.get();
            header |= (next & 0x7FL) << shift;
        }
        packed = (header & 1) == 1;
        pending = 0;
        pendingBits = 0;
        Decoding.require(header >= 0 && header >> 34 == 0, "a run is too long");
        return (int) Math.min(wanted, (header >> 1) * (packed ? 8 : 1));
    }

    private int repeated() {
        return take((bits + 7) / 8 * 8);
    }

    private int take(int count) {
        for (; pendingBits < count; pendingBits += 8) {
            pending |= (in.get() & 0xFFL) << pendingBits;
        }
        int value = (int) (pending & ((1L << count) - 1));
        pending >>>= count;
        pendingBits -= count;
        return value;
    }
}
