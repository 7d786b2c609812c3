package org.eigenpeel.solver.linalg;

import java.util.Comparator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The numbers below a count, in the order of what they stand for. Ties keep their order. */
public final class Indices {
    private Indices() {}

    public static int[] sorted(int count, Comparator<Integer> order) {
        return IntStream.range(0, count)
                .boxed()
                .sorted(order)
                .mapToInt(Integer::intValue)
                .toArray();
    }

    public static int[] rising(int count, IntToDoubleFunction key) {
        return sorted(count, (i, j) -> Double.compare(key.applyAsDouble(i), key.applyAsDouble(j)));
    }
}
