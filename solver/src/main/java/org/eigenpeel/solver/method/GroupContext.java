package org.eigenpeel.solver.method;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.TallProducts;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.operator.BatchStream;
import org.eigenpeel.solver.operator.Matrix;
import org.eigenpeel.solver.settings.Method;
import org.jspecify.annotations.Nullable;

/** The tools that a group computes with. The estimates and the lanes are its node's, and the arena is its own. */
public record GroupContext(
        GroupSetup setup, Owners owners, Estimates estimates, Deflation deflation, Lanes lanes, Arena arena) {

    /** Any {@code rough} products are for the default method's rounds. */
    public GroupRoutine over(Products products, @Nullable Products rough) {
        return setup.settings().method() == Method.DAVIDSON
                ? new DavidsonGroup(this, products, rough)
                : new GradientGroup(this, products, null);
    }

    public GroupRoutine over(BatchStream stream) {
        return setup.settings().method() == Method.INCREMENTAL
                ? new IncrementalGroup(this, stream)
                : new GradientGroup(this, null, stream);
    }

    public GroupRoutine overWholeSpace(Matrix matrix) {
        return new WholeSpaceGroup(this, matrix);
    }

    /** Has the owners from {@code first} on publish these vectors. The first {@code lockable} may lock. */
    CompletableFuture<List<OwnerStatus>> publish(int first, int round, Tile vectors, int lockable) {
        return owners.run(IntStream.range(0, vectors.columns())
                .mapToObj(k -> new OwnerTask.Publish(first + k, round, vectors.column(k), null, k < lockable))
                .toList());
    }

    TallProducts tall() {
        return new TallProducts(lanes);
    }
}
