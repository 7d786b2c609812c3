package org.eigenpeel.solver.linalg;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** The cache lines of arrays on the heap. */
public final class CacheLines {

    /** The bytes in a line, and so the spare ones that an array needs. */
    public static final int BYTES = 64;

    // So many lines can be read in order in the time that one takes out of order.
    private static final long LINES_PER_MISS = 4;
    private static final ToIntFunction<Object> BYTES_TO_NEXT = finder();

    @SuppressWarnings("UnusedVariable") // Written so that the JIT keeps the reads.
    private static long fetched;

    private CacheLines() {}

    /**
     * The index of the first number on a line, in an array of numbers of this size; 0 if this JVM does not tell. Java aligns
     * arrays to 8 bytes only, and a vector register that straddles two lines takes twice as long to load. The collector may
     * move an array later, which only costs that time.
     */
    public static int firstAligned(Object array, int numberBytes) {
        return BYTES_TO_NEXT.applyAsInt(array) / numberBytes;
    }

    /**
     * Brings part of an array into cache ahead of this many scattered {@code uses}, if they are enough to pay for it. The
     * processor reads ahead only of a run of lines with no gaps.
     */
    public static void fetch(double[] array, int from, int to, int uses) {
        int step = BYTES / Double.BYTES;
        if (to - from <= LINES_PER_MISS * step * uses) {
            long bits = 0;
            for (int i = from; i < to; i += step) {
                bits |= Double.doubleToRawLongBits(array[i]);
            }
            fetched = bits;
        }
    }

    public static void fetch(float[] array, int from, int to, int uses) {
        int step = BYTES / Float.BYTES;
        if (to - from <= LINES_PER_MISS * step * uses) {
            int bits = 0;
            for (int i = from; i < to; i += step) {
                bits |= Float.floatToRawIntBits(array[i]);
            }
            fetched = bits;
        }
    }

    private static ToIntFunction<Object> finder() {
        try {
            Class<?> type = Class.forName("sun.misc.Unsafe");
            Field instance = type.getDeclaredField("theUnsafe");
            instance.setAccessible(true);
            Object unsafe = instance.get(null);
            Method read = type.getMethod("getInt", Object.class, long.class);
            long slot = type.getField("ARRAY_OBJECT_BASE_OFFSET").getInt(null);
            int header = type.getField("ARRAY_DOUBLE_BASE_OFFSET").getInt(null);
            ToIntFunction<Object> reference = object -> {
                try {
                    return (Integer) read.invoke(unsafe, new Object[] {object}, slot);
                } catch (ReflectiveOperationException refused) {
                    return 0;
                }
            };
            int unit = unitOf(reference);
            return array -> -(reference.applyAsInt(array) * unit + header) & (BYTES - 8);
        } catch (ReflectiveOperationException | RuntimeException unavailable) {
            return array -> 0;
        }
    }

    /** The bytes that a reference counts in: 1 in some heaps, where all are multiples of 8, and 8 in the others. */
    private static int unitOf(ToIntFunction<Object> reference) {
        List<long[]> samples = IntStream.range(0, 32).mapToObj(long[]::new).toList();
        return samples.stream().mapToInt(reference).allMatch(each -> each % 8 == 0) ? 1 : 8;
    }
}
