package org.eigenpeel.solver.method;

import java.util.Comparator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.eigenpeel.solver.settings.Which;

/** A search by magnitude follows whichever end of the spectrum shows first, and drops the other unless a guard stays there. */
final class BothEnds {

    private BothEnds() {}

    /** Whether a round of this {@link Orders#probe} has to {@link #keep} them. */
    static boolean areSearched(int probe, GroupSetup setup) {
        return probe > 0 && setup.settings().which() == Which.MAGNITUDE;
    }

    /** Puts the {@code usable} pair whose value is farthest from the first one's second in the {@code order}. */
    static void keep(int[] order, double[] values, IntPredicate usable) {
        IntStream.range(1, order.length)
                .filter(place -> usable.test(order[place]))
                .boxed()
                .max(Comparator.comparingDouble(place -> Math.abs(values[order[place]] - values[order[0]])))
                .ifPresent(farthest -> {
                    int moved = order[farthest];
                    System.arraycopy(order, 1, order, 2, farthest - 1);
                    order[1] = moved;
                });
    }
}
