package org.eigenpeel.solver.linalg;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Arithmetic on single vectors on the heap, as they travel in messages. Only those that return nothing change an argument. */
public final class Vectors {
    private Vectors() {}

    public static double[] ones(int size) {
        double[] ones = new double[size];
        Arrays.fill(ones, 1);
        return ones;
    }

    public static double dot(double[] x, double[] y) {
        // Four sums, as one would make every addition wait for the last.
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        int i = 0;
        for (; i + 3 < x.length; i += 4) {
            a += x[i] * y[i];
            b += x[i + 1] * y[i + 1];
            c += x[i + 2] * y[i + 2];
            d += x[i + 3] * y[i + 3];
        }
        for (; i < x.length; i++) {
            a += x[i] * y[i];
        }
        return (a + b) + (c + d);
    }

    public static double norm(double[] x) {
        return Math.sqrt(dot(x, x));
    }

    /** x + α·y. */
    public static double[] plus(double[] x, double alpha, double[] y) {
        double[] sum = new double[x.length];
        for (int i = 0; i < sum.length; i++) {
            sum[i] = x[i] + alpha * y[i];
        }
        return sum;
    }

    public static double sum(double[] x) {
        double even = 0;
        double odd = x.length % 2 == 0 ? 0 : x[x.length - 1];
        for (int i = 1; i < x.length; i += 2) {
            even += x[i - 1];
            odd += x[i];
        }
        return even + odd;
    }

    public static double[] times(double alpha, double[] x) {
        double[] product = new double[x.length];
        for (int i = 0; i < product.length; i++) {
            product[i] = alpha * x[i];
        }
        return product;
    }

    /** x += α·y. */
    public static void add(double[] x, double alpha, double[] y) {
        for (int i = 0; i < x.length; i++) {
            x[i] += alpha * y[i];
        }
    }

    private static void scale(double alpha, double[] x) {
        for (int i = 0; i < x.length; i++) {
            x[i] *= alpha;
        }
    }

    /** Multiplies each entry of x by its own factor. */
    public static void multiply(double[] x, double[] factors) {
        for (int i = 0; i < x.length; i++) {
            x[i] *= factors[i];
        }
    }

    /** Puts {@code value} in place of each NaN. */
    public static void fillGaps(double[] x, double value) {
        for (int i = 0; i < x.length; i++) {
            x[i] = Double.isNaN(x[i]) ? value : x[i];
        }
    }

    /**
     * Lists where the first {@code count} entries are NaN or infinite, and returns how many are. It has no branch, since
     * gaps come where the processor cannot foresee them.
     */
    public static int placesNotFinite(double[] x, int count, int[] places) {
        int found = 0;
        for (int i = 0; i < count; i++) {
            places[found] = i;
            // Only an exponent of all ones carries into the sign bit.
            found += (int) (((Double.doubleToRawLongBits(x[i]) & Long.MAX_VALUE) + (1L << 52)) >>> 63);
        }
        return found;
    }

    /** Adds some entries of α·y to a sum by Kahan's method, in which {@code lost} keeps what rounding took. */
    public static void addCompensated(double[] sum, double[] lost, double alpha, double[] y, int from, int to) {
        for (int i = from; i < to; i++) {
            double term = alpha * y[i] - lost[i];
            double total = sum[i] + term;
            lost[i] = (total - sum[i]) - term;
            sum[i] = total;
        }
    }

    public static double[] unit(double[] x) {
        return times(1 / norm(x), x);
    }

    /** g − (xᵀg)·x: what is left of g beside the unit vector x. */
    public static double[] reject(double[] g, double[] x) {
        return plus(g, -dot(x, g), x);
    }

    /** The largest absolute entry; 0 for an empty vector. */
    public static double largest(double[] x) {
        // Sizes are in the order of their bits, with NaN on top. Math.max on doubles is several times slower.
        long largest = 0;
        for (double entry : x) {
            long size = Double.doubleToRawLongBits(entry) & Long.MAX_VALUE;
            if (size > largest) {
                largest = size;
            }
        }
        return Double.longBitsToDouble(largest);
    }

    /** The place of the first entry of this size or more, of which there has to be one. */
    public static int firstAtLeast(double[] x, double size) {
        int first = 0;
        while (Math.abs(x[first]) < size) {
            first++;
        }
        return first;
    }

    /** A random unit vector that depends only on its arguments, so that every node and grouping draws the same. */
    public static double[] random(long seed, long index, int size) {
        SplittableRandom random = streamOf(seed, index);
        double[] x = new double[size];
        for (int i = 0; i < size; i++) {
            x[i] = random.nextGaussian();
        }
        return unit(x);
    }

    /** The same with uniform entries, which are several times quicker to draw, though not every direction is as likely. */
    public static double[] noise(long seed, long index, int size) {
        SplittableRandom random = streamOf(seed, index);
        double[] x = new double[size];
        for (int i = 0; i < size; i++) {
            x[i] = (double) random.nextLong();
        }
        scale(1 / norm(x), x);
        return x;
    }

    // Split twice, so as not to repeat the stream from which a caller may have drawn the data with the same seed.
    private static SplittableRandom streamOf(long seed, long index) {
        return new SplittableRandom(new SplittableRandom(seed).split().nextLong() + index).split();
    }
}
