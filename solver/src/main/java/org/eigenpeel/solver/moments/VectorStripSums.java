package org.eigenpeel.solver.moments;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** Strips of four registers on the Vector API. The four sums are named, as only then do they stay in registers. */
final class VectorStripSums implements StripSums {

    private static final VectorSpecies<Double> DOUBLES = DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = DOUBLES.length();

    @Override
    public int width() {
        return 4 * LANES;
    }

    @Override
    public void add(RankedColumns entries, int column, double[] strip, int stripStart, double[] sums, int first) {
        int[] row = entries.row();
        double[] value = entries.value();
        DoubleVector a = DoubleVector.fromArray(DOUBLES, sums, first);
        DoubleVector b = DoubleVector.fromArray(DOUBLES, sums, first + LANES);
        DoubleVector c = DoubleVector.fromArray(DOUBLES, sums, first + 2 * LANES);
        DoubleVector d = DoubleVector.fromArray(DOUBLES, sums, first + 3 * LANES);
        for (int entry = entries.start(column), end = entries.start(column + 1); entry < end; entry++) {
            DoubleVector times = DoubleVector.broadcast(DOUBLES, value[entry]);
            int at = stripStart + row[entry] * 4 * LANES;
            a = DoubleVector.fromArray(DOUBLES, strip, at).fma(times, a);
            b = DoubleVector.fromArray(DOUBLES, strip, at + LANES).fma(times, b);
            c = DoubleVector.fromArray(DOUBLES, strip, at + 2 * LANES).fma(times, c);
            d = DoubleVector.fromArray(DOUBLES, strip, at + 3 * LANES).fma(times, d);
        }
        store(a, sums, first);
        store(b, sums, first + LANES);
        store(c, sums, first + 2 * LANES);
        store(d, sums, first + 3 * LANES);
    }

    /** The cast tells the JIT the vector's class, which a profile that is not ready would leave to a slow call. */
    private static void store(DoubleVector vector, double[] into, int at) {
        ((DoubleVector) DOUBLES.vectorType().cast(vector)).intoArray(into, at);
    }
}
