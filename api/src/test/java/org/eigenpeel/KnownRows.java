package org.eigenpeel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

/** Rows whose principal components are known in closed form. */
public final class KnownRows {
    /** Along (3, 4, 0)/5, (4, −3, 0)/5 and (0, 0, 1). Each direction holds ±a, so its variance is 2a²/5. */
    public static final double[] EIGENVALUES = {40, 10, 0.4};

    public static final double[][] COMPONENTS = {{0.6, 0.8, 0}, {0.8, -0.6, 0}, {0, 0, 1}};
    public static final double[] MEAN = {10, 20, 30};
    public static final double[][] SCORES = {{10, 0, 0}, {-10, 0, 0}, {0, 5, 0}, {0, -5, 0}, {0, 0, 1}, {0, 0, -1}};
    public static final String CSV =
            "x,y,z,name\n16,28,30,a\n4,12,30,b\n14,17,30,c\n6,23,30,d\n10,20,31,e\n10,20,29,f\n";

    private KnownRows() {}

    public static double[][] rows() {
        return new double[][] {{16, 28, 30}, {4, 12, 30}, {14, 17, 30}, {6, 23, 30}, {10, 20, 31}, {10, 20, 29}};
    }

    public static void assertClose(double[][] actual, double[][] expected) {
        assertThat(actual.length).isEqualTo(expected.length);
        for (int i = 0; i < expected.length; i++) {
            assertThat(actual[i]).as("row %d", i).containsExactly(expected[i], within(1e-8));
        }
    }
}
