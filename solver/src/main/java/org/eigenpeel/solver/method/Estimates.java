package org.eigenpeel.solver.method;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.GrowingBlock;
import org.eigenpeel.solver.linalg.Tile;
import org.nd4j.linalg.api.ndarray.INDArray;

/** A node's one copy of the estimates, a column for each owner. Its groups take turns, and each loads those it needs. */
public final class Estimates {

    private final int size;
    private final GrowingBlock vectors;
    private final GrowingBlock products;
    private final Map<Integer, Integer> loadedRounds = new HashMap<>();

    /**
     * The estimates of owners 0 up to some number, which last until the next {@link #load}.
     *
     * @param values each λ; 0, like its vector, for an owner that has not been heard from
     */
    record Lower(INDArray vectors, double[] values) {

        /** The weights λⱼ − σ, which park each direction at σ. */
        double[] weights(int from, int to, double shift) {
            return Arrays.stream(values, from, to).map(value -> value - shift).toArray();
        }
    }

    public Estimates(int size, int expected, Arena arena) {
        this.size = size;
        vectors = new GrowingBlock(size, expected, arena);
        products = new GrowingBlock(size, 1, arena);
    }

    Lower load(Map<Integer, Estimate> byOwner, int count) {
        INDArray all = vectors.columns(0, count);
        Tile columns = Tile.of(all);
        double[] values = new double[count];
        for (int owner = 0; owner < count; owner++) {
            Estimate estimate = byOwner.get(owner);
            if (estimate == null) {
                if (loadedRounds.remove(owner) != null) {
                    columns.column(owner).clear();
                }
            } else {
                values[owner] = estimate.value();
                if (!Objects.equals(loadedRounds.put(owner, estimate.round()), estimate.round())) {
                    copy(estimate, columns.column(owner));
                }
            }
        }
        return new Lower(all, values);
    }

    private void copy(Estimate estimate, Tile vector) {
        long at = 0;
        for (DoubleBuffer run : estimate.numbers()) {
            Tile column = at < size ? vector : Tile.of(products.columns(estimate.owner(), estimate.owner() + 1));
            int from = (int) (at % size);
            column.rows(from, from + run.limit()).bytes().asDoubleBuffer().put(0, run, 0, run.limit());
            at += run.limit();
        }
    }

    /** The loaded estimates' Σv, where they were published. */
    INDArray products(int count) {
        return products.columns(0, count);
    }
}
