package org.eigenpeel.solver.operator;

import java.util.function.BiConsumer;
import org.eigenpeel.solver.Operator;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Lapack;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.TallProducts;
import org.eigenpeel.solver.linalg.Tile;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * An operator whose cells stay in their file, with a float32 copy for the rounds. It remembers its last product in float64.
 * That makes the rough operator exact on those vectors, so more rounds refine them, and the result needs no second pass.
 */
public final class MixedOperator implements Operator {
    private final int size;
    private final BiConsumer<Tile, Tile> exactly;
    private final Float32Copy copy;
    private final TallProducts tall;
    private final Scratch room;
    private @Nullable KnownImages known;

    public MixedOperator(Operator stored, Float32Copy copy, Lanes lanes, Arena arena) {
        this((x, out) -> stored.multiply(x.array(), out.array()), copy, lanes, arena);
    }

    /** The blocks that it multiplies {@code exactly} are orthonormal, and both last until the next. */
    MixedOperator(BiConsumer<Tile, Tile> exactly, Float32Copy copy, Lanes lanes, Arena arena) {
        size = copy.rows();
        this.exactly = exactly;
        this.copy = copy;
        tall = new TallProducts(lanes);
        room = new Scratch(arena);
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public void multiply(INDArray x, INDArray out) {
        Tile block = Tile.of(x);
        KnownImages before = known;
        if (before == null || !before.mapIfNear(block, Tile.of(out), outside(before))) {
            KnownImages now = measure(block);
            now.map(block, Tile.of(out), outside(now));
        }
    }

    private KnownImages measure(Tile block) {
        Tile both = room.tile(size, 2 * block.columns(), false);
        Tile vectors = both.columns(0, block.columns());
        Tile images = both.columns(block.columns(), both.columns());
        vectors.set(block);
        Lapack.orthonormalise(vectors);
        exactly.accept(vectors, images);
        known = new KnownImages(vectors, images, tall);
        return known;
    }

    private BiConsumer<Tile, Tile> outside(KnownImages span) {
        return (rest, image) -> {
            copy.multiply(rest, image);
            span.mendInSpan(rest, image);
        };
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
                KnownImages span = known;
                if (span == null) {
                    copy.multiply(Tile.of(x), Tile.of(out));
                } else {
                    span.map(Tile.of(x), Tile.of(out), outside(span));
                }
            }
        };
    }
}
