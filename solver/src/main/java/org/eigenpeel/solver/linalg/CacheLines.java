package org.eigenpeel.solver.linalg;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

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
            // References count bytes in some heaps, and words of 8 in others. Only the latter can be odd.
            int unit = Stream.iterate(0, n -> n + 1).limit(32).map(long[]::new).toList().stream()
                            .mapToInt(reference)
                            .anyMatch(each -> each % 8 != 0)
                    ? 8
                    : 1;
            return array -> -(reference.applyAsInt(array) * unit + header) & (BYTES - 8);
        } catch (ReflectiveOperationException | RuntimeException unavailable) {
            return array -> 0;
        }
    }
}
