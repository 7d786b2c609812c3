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
        DoubleVector a = load(sums, first);
        DoubleVector b = load(sums, first + LANES);
        DoubleVector c = load(sums, first + 2 * LANES);
        DoubleVector d = load(sums, first + 3 * LANES);
        for (int entry = entries.start(column), end = entries.start(column + 1); entry < end; entry++) {
            DoubleVector times = exact(DoubleVector.broadcast(DOUBLES, value[entry]));
            int at = stripStart + row[entry] * 4 * LANES;
            a = exact(load(strip, at).fma(times, a));
            b = exact(load(strip, at + LANES).fma(times, b));
            c = exact(load(strip, at + 2 * LANES).fma(times, c));
            d = exact(load(strip, at + 3 * LANES).fma(times, d));
        }
        a.intoArray(sums, first);
        b.intoArray(sums, first + LANES);
        c.intoArray(sums, first + 2 * LANES);
        d.intoArray(sums, first + 3 * LANES);
    }

    private static DoubleVector load(double[] from, int at) {
        return exact(DoubleVector.fromArray(DOUBLES, from, at));
    }

    /** The cast tells the JIT the vector's class, which a profile that is not ready would leave to a slow call. */
    private static DoubleVector exact(DoubleVector vector) {
        return (DoubleVector) DOUBLES.vectorType().cast(vector);
    }
}
