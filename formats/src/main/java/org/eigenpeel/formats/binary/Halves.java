package org.eigenpeel.formats.binary;

import java.nio.CharBuffer;
import java.nio.FloatBuffer;

/** IEEE 754 binary16: a sign, five bits of exponent and ten of fraction. */
public final class Halves {
    private static final int RUN = 2048;

    private Halves() {}

    public static float toFloat(char bits) {
        int exponent = bits & 0x7C00;
        int sign = (bits & 0x8000) << 16;
        if (exponent == 0) {
            return Math.copySign((bits & 0x3FF) * 0x1p-24f, Float.intBitsToFloat(sign));
        }
        int rebias = exponent == 0x7C00 ? 0xFF - 0x1F : 127 - 15;
        return Float.intBitsToFloat(sign | (((bits & 0x7FFF) << 13) + (rebias << 23)));
    }

    static void widen(CharBuffer in, FloatBuffer out) {
        char[] halves = new char[RUN];
        float[] floats = new float[RUN];
        while (in.hasRemaining()) {
            int count = Math.min(RUN, in.remaining());
            in.get(halves, 0, count);
            widen(halves, floats, count);
            out.put(floats, 0, count);
        }
    }

    private static void widen(char[] halves, float[] into, int count) {
        for (int i = 0; i < count; i++) {
            into[i] = toFloat(halves[i]);
        }
    }
}
