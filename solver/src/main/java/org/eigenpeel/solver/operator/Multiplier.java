package org.eigenpeel.solver.operator;

import static java.util.Objects.requireNonNull;

import org.eigenpeel.solver.linalg.Matrix;
import org.jspecify.annotations.Nullable;

/** The block of vectors that a product is by, in the layouts that the kernels want. Each is made once, when first asked for. */
final class Multiplier implements AutoCloseable {
    private final Scratch scratch = new Scratch();
    private final Strips strips = new Strips();
    private @Nullable Matrix vectors;
    private @Nullable Matrix transposed;
    private boolean stripsLoaded;

    synchronized void set(Matrix block) {
        vectors = block;
        transposed = null;
        stripsLoaded = false;
    }

    synchronized Matrix vectors() {
        return requireNonNull(vectors);
    }

    /** For dense rows. */
    synchronized Matrix transposed() {
        if (transposed == null) {
            transposed = scratch.of(vectors().columns(), vectors().rows());
            transposed.setTransposed(vectors());
        }
        return transposed;
    }

    /** For sparse rows. */
    synchronized Strips strips() {
        if (!stripsLoaded) {
            strips.load(vectors());
            stripsLoaded = true;
        }
        return strips;
    }

    @Override
    public void close() {
        scratch.close();
    }
}
