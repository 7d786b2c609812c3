package org.eigenpeel.solver.linalg;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/**
 * Finds where cache lines begin in an array on the heap. Java aligns arrays to 8 bytes only, and a vector register that
 * straddles two lines takes twice as long to load. The collector may move an array later, which only costs that time.
 */
public final class CacheLines {

    /** The bytes in a line, and so the spare ones that an array needs. */
    public static final int BYTES = 64;

    private static final ToIntFunction<Object> BYTES_TO_NEXT = finder();

    private CacheLines() {}

    /** The index of the first number on a line, in an array of numbers of this size; 0 if this JVM does not tell. */
    public static int firstAligned(Object array, int numberBytes) {
        return BYTES_TO_NEXT.applyAsInt(array) / numberBytes;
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
