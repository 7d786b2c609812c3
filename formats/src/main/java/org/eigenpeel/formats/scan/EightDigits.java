package org.eigenpeel.formats.scan;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Eight bytes of text at a time, as one number whose lowest byte is the first. */
public final class EightDigits {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long EACH_BYTE = 0x0101010101010101L;
    private static final long[] SHIFTS = {1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000};

    private EightDigits() {}

    /** The bytes, with each digit turned into its value. */
    public static long at(byte[] text, int first) {
        return (long) WORDS.get(text, first) ^ ('0' * EACH_BYTE);
    }

    /** How many of the bytes come before the first that is no digit. */
    public static int count(long word) {
        return Long.numberOfTrailingZeros(((word + (0x80 - 10) * EACH_BYTE) | word) & (0x80 * EACH_BYTE)) >>> 3;
    }

    /** The number whose {@code digits} are followed by the first {@code count} of these. */
    public static long append(long digits, long word, int count) {
        // Two shifts, since one of 64 bits would do nothing.
        long last = word << (32 - 4 * count) << (32 - 4 * count);
        long pairs = (last * 10 + (last >>> 8)) & 0x00FF00FF00FF00FFL;
        long fours = (pairs * 100 + (pairs >>> 16)) & 0x0000FFFF0000FFFFL;
        return digits * SHIFTS[count] + ((fours * 10_000 + (fours >>> 32)) & 0xFFFFFFFFL);
    }
}
