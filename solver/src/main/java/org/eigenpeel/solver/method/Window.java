package org.eigenpeel.solver.method;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.eigenpeel.solver.linalg.Tile;
import org.nd4j.linalg.api.ndarray.INDArray;

/** A group's moving owners, with the search space that they share. A round calls the first four methods in turn. */
interface Window extends AutoCloseable {

    /** Starts a round for {@code count} owners from {@code first} on, or for a probe's guards alone. */
    void begin(int first, int count, int probe, boolean locks, Spectrum known);

    /** Adds directions to the search space. */
    CompletableFuture<?> grow();

    /** Solves the small problem, and has each owner work out the residual of its Ritz vector. */
    CompletableFuture<?> handOutRitzPairs();

    /** Has the owners publish. The first {@code lockable} may lock. */
    CompletableFuture<?> publish(int round, int lockable);

    /** How many of the {@code ready} first owners should lock now; {@code othersWait} for their seats. */
    int worthLocking(int ready, boolean othersWait);

    List<OwnerStatus> owners();

    GroupReport.Search search();

    /** Copies as many of the Ritz vectors as fit, and returns their number. */
    int copyVectors(Tile target);

    /** Σ times the group's first {@code vectors}, for the caller to close, if it has kept products to make that from. */
    CompletableFuture<Optional<INDArray>> productsOf(INDArray vectors);

    @Override
    void close();
}
