package org.eigenpeel.formats.scan;

/** Turns digits that have been read already into a double, where that can be done exactly in a few operations. */
final class PowersOfTen {
    private static final double[] EXACT = {
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
        1e20, 1e21, 1e22
    };
    private static final double[] INVERSE = inverses();
    private static final long MOST_DIGITS = 9_000_000_000_000_000_000L;
    private static final double MARGIN = 0x1p-40;

    private PowersOfTen() {}

    private static double[] inverses() {
        double[] inverses = new double[EXACT.length];
        for (int i = 0; i < inverses.length; i++) {
            inverses[i] = 1 / EXACT[i];
        }
        return inverses;
    }

    /** The double nearest to digits × 10^exponent, or NaN if that takes a full parser. */
    static double scale(long digits, int exponent) {
        if (digits < 0 || digits > MOST_DIGITS || Math.abs(exponent) >= EXACT.length) {
            return Double.NaN;
        }
        // Numbers of 15 to 17 digits come mixed, and one path for them all is easier to foresee.
        if (digits <= (exponent > 0 ? 1L << 53 : 1L << 46)) {
            // Both operands are exact, so the result is rounded correctly.
            return exponent > 0 ? (double) digits * EXACT[exponent] : (double) digits / EXACT[-exponent];
        }
        return exponent > 0 ? Double.NaN : divide(digits, EXACT[-exponent], INVERSE[-exponent]);
    }

    /** A rough quotient, corrected by its remainder. Too near a tie, the correction's own rounding could decide it. */
    private static double divide(long digits, double power, double inverse) {
        double rounded = (double) digits;
        double quotient = rounded * inverse;
        double product = quotient * power;
        double remainder = (rounded - product) - productError(quotient, power, product);
        double correction = (remainder + (double) (digits - (long) rounded)) * inverse;
        double value = quotient + correction * (1 + MARGIN);
        return value == quotient + correction * (1 - MARGIN) ? value : Double.NaN;
    }

    /** Dekker's method, since {@link Math#fma} is a thousand times slower on a processor that lacks it. */
    private static double productError(double x, double y, double product) {
        double xHigh = upperHalf(x);
        double yHigh = upperHalf(y);
        double xLow = x - xHigh;
        double yLow = y - yHigh;
        return xHigh * yHigh - product + xHigh * yLow + xLow * yHigh + xLow * yLow;
    }

    private static double upperHalf(double x) {
        double scaled = x * (0x1p27 + 1);
        return scaled - (scaled - x);
    }
}
