package org.eigenpeel.solver.operator;

import org.eigenpeel.solver.Operator;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Lapack;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.TallProducts;
import org.eigenpeel.solver.linalg.Tile;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;

/** A {@link MixedOperator} on the short side. It remembers both halves of a product, which then give the long vectors too. */
public final class MixedShortSide implements ShortSide {
    private final StandardisedRows stored;
    private final Float32Copy copy;
    private final MixedOperator square;
    private final TallProducts tall;
    private final Lanes lanes;
    private final Scratch room;
    private @Nullable KnownImages knownScores;

    public MixedShortSide(StandardisedRows stored, Float32Copy copy, Lanes lanes, Arena arena) {
        this.stored = stored;
        this.copy = copy;
        tall = new TallProducts(lanes);
        this.lanes = lanes;
        room = new Scratch(arena);
        square = new MixedOperator(this::measure, copy.columns(), copy, lanes, arena);
    }

    private void measure(Tile u, Tile v, Tile scores) {
        stored.combineRows(u.array(), v.array());
        stored.scores(v.array(), scores.array());
        Tile both = room.tile(v.rows() + u.rows(), u.columns(), false);
        Tile basis = both.rows(0, v.rows());
        Tile images = both.rows(v.rows(), both.rows());
        tall.copy(basis, v);
        images.set(scores);
        knownScores = Lapack.polish(lanes, basis, images) ? new KnownImages(basis, images, u.columns(), tall) : null;
    }

    @Override
    public int size() {
        return square.size();
    }

    @Override
    public void multiply(INDArray x, INDArray out) {
        square.multiply(x, out);
    }

    @Override
    public Operator rough() {
        return square.rough();
    }

    @Override
    public void combineRows(INDArray u, INDArray v) {
        if (!square.innerIfNear(Tile.of(u), Tile.of(v))) {
            stored.combineRows(u, v);
        }
    }

    @Override
    public void scores(INDArray v, INDArray u) {
        if (knownScores == null || !knownScores.mapIfNear(Tile.of(v), Tile.of(u), copy::combine)) {
            stored.scores(v, u);
        }
    }
}
