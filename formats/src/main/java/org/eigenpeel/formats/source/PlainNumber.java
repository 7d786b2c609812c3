package org.eigenpeel.formats.source;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;

/** A number in digits, with a decimal point and no separators. */
public final class PlainNumber {
    private PlainNumber() {}

    /** NaN if those bytes are no such number. */
    public static double parse(byte[] bytes, int from, int to) {
        // Java's grammar would also take 5f and 5d.
        if (to <= from || bytes[to - 1] > '9') {
            return Double.NaN;
        }
        try {
            return JavaDoubleParser.parseDouble(bytes, from, to - from);
        } catch (NumberFormatException noNumber) {
            return Double.NaN;
        }
    }
}
