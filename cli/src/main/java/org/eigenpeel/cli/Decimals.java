package org.eigenpeel.cli;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Three conversions of {@link String#format}, which is itself slow in a JVM that has just started. */
final class Decimals {
    private Decimals() {}

    /** As {@code %.Nf}, for a value of 0 or more. */
    static String fixed(double value, int decimals) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value)
                        .setScale(decimals, RoundingMode.HALF_UP)
                        .toPlainString()
                : String.valueOf(value);
    }

    /** As {@code %.Ne}. */
    static String scientific(double value, int decimals) {
        if (!Double.isFinite(value)) {
            return String.valueOf(value);
        }
        BigDecimal rounded = rounded(value, decimals + 1);
        int exponent = exponent(rounded);
        return rounded.scaleByPowerOfTen(-exponent)
                        .setScale(decimals, RoundingMode.HALF_UP)
                        .toPlainString()
                + (exponent < 0 ? "e-" : "e+")
                + (Math.abs(exponent) < 10 ? "0" : "")
                + Math.abs(exponent);
    }

    /** As {@code %.Ng}, but −0 has no sign. */
    static String general(double value, int digits) {
        if (!Double.isFinite(value)) {
            return String.valueOf(value);
        }
        BigDecimal rounded = rounded(value, digits);
        int exponent = exponent(rounded);
        return exponent < -4 || exponent >= digits
                ? scientific(value, digits - 1)
                : rounded.setScale(digits - 1 - exponent, RoundingMode.HALF_UP).toPlainString();
    }

    private static BigDecimal rounded(double value, int digits) {
        return BigDecimal.valueOf(value).round(new MathContext(digits));
    }

    private static int exponent(BigDecimal value) {
        return value.signum() == 0 ? 0 : value.precision() - value.scale() - 1;
    }
}
