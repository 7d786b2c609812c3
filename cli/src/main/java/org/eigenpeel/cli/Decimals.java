package org.eigenpeel.cli;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Three conversions of {@link String#format}, which is itself slow in a JVM that has just started. */
final class Decimals {
    // A number below this is scaled with an error far below the margin.
    private static final double MOST_SCALED = 1e12;
    private static final double MARGIN = 0.01;

    private Decimals() {}

    /** As {@code %.Nf}, for a value of 0 or more. */
    static String fixed(double value, int decimals) {
        return Double.isFinite(value) ? withDecimals(value, decimals).toPlainString() : String.valueOf(value);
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
        double place = Math.log10(Math.abs(value));
        double exponent = Math.floor(place);
        return place - exponent > MARGIN && place - exponent < 1 - MARGIN
                ? withDecimals(value, digits - 1 - (int) exponent)
                : BigDecimal.valueOf(value).round(new MathContext(digits));
    }

    /** Finding a double's shortest digits is slow, and needed only near a tie. */
    private static BigDecimal withDecimals(double value, int decimals) {
        double scaled = value * Math.pow(10, decimals);
        return Math.abs(scaled) < MOST_SCALED && Math.abs(scaled - Math.rint(scaled)) < 0.5 - MARGIN
                ? BigDecimal.valueOf(Math.round(scaled), decimals)
                : BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_UP);
    }

    private static int exponent(BigDecimal value) {
        return value.signum() == 0 ? 0 : value.precision() - value.scale() - 1;
    }
}
