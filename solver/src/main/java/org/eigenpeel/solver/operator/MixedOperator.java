package org.eigenpeel.solver.operator;

import org.eigenpeel.solver.Operator;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.Tile;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * An operator whose cells stay in their file, with a float32 copy for the rounds. It remembers its last product in float64.
 * That makes the rough operator exact on those vectors, so more rounds refine them, and the result needs no second pass.
 */
public final class MixedOperator implements Operator {
    private final int size;
    private final int innerRows;
    private final KnownProducts.Pass pass;
    private final Float32Copy copy;
    private final Lanes lanes;
    private final Scratch room;
    private @Nullable KnownProducts known;

    public MixedOperator(Operator stored, Float32Copy copy, Lanes lanes, Arena arena) {
        this((x, inner, out) -> stored.multiply(x.array(), out.array()), 0, copy, lanes, arena);
    }

    /** The blocks that the {@code pass} gets are orthonormal. */
    MixedOperator(KnownProducts.Pass pass, int innerRows, Float32Copy copy, Lanes lanes, Arena arena) {
        size = copy.rows();
        this.innerRows = innerRows;
        this.pass = pass;
        this.copy = copy;
        this.lanes = lanes;
        room = new Scratch(arena);
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public void multiply(INDArray x, INDArray out) {
        if (known == null || !known.multiplyIfNear(Tile.of(x), Tile.of(out))) {
            known = new KnownProducts(Tile.of(x), innerRows, pass, copy, lanes, room);
            known.multiply(Tile.of(x), Tile.of(out));
        }
    }

    /** Sets {@code out} to Tᵀ·X if that needs no pass, and returns whether it did. */
    boolean innerIfNear(Tile x, Tile out) {
        return known != null && known.innerIfNear(x, out);
    }

    @Override
    public Operator rough() {
        return new Operator() {
            @Override
            public int size() {
                return size;
            }

            @Override
            public void multiply(INDArray x, INDArray out) {
                if (known == null) {
                    copy.multiply(Tile.of(x), null, Tile.of(out));
                } else {
                    known.multiply(Tile.of(x), Tile.of(out));
                }
            }
        };
    }
}
