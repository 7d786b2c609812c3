package org.eigenpeel.solver.method;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Columns;
import org.eigenpeel.solver.linalg.TallProducts;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.result.Goals;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * The product of each owner's vector, as the Lanczos relation gave it when the owner locked. They spare the result a product
 * for each pair, once one block of random combinations has shown that they are Σ's to within rounding.
 */
final class LockedProducts implements AutoCloseable {
    private static final int LEAST_BLOCKS = 3;
    // Rounding must not decide whether a goal is met.
    private static final double LEAST_GOAL_OVER_FLOOR = 100;

    private final GroupContext context;
    private final Products products;
    private final int owners;
    private final int width;
    private @Nullable INDArray deflated;
    private int kept;
    private int lockedFirst;

    LockedProducts(GroupContext context, Products products) {
        this.context = context;
        this.products = products;
        Iteration iteration = context.setup().iteration();
        width = iteration.lanczos().width();
        boolean pays = iteration.variance() == null && iteration.components() >= LEAST_BLOCKS * width;
        owners = pays ? iteration.components() : 0;
    }

    /** The place for the products of the owners {@code from} up to {@code to}, if they are wanted. */
    Optional<Tile> roomFor(int from, int to, Spectrum spectrum) {
        if (from != kept || from == to || to > owners || isNearRounding(spectrum)) {
            return Optional.empty();
        }
        deflated = from == 0 ? Columns.detached(context.setup().size(), owners, false) : requireNonNull(deflated);
        lockedFirst = from == 0 ? to : lockedFirst;
        kept = to;
        return Optional.of(Tile.of(deflated).columns(from, to));
    }

    private static boolean isNearRounding(Spectrum spectrum) {
        Goals goals = spectrum.goals();
        return goals.of(spectrum.smallest()) < LEAST_GOAL_OVER_FLOOR * goals.floor();
    }

    /** Hands over Σ times the owners' {@code vectors}, or nothing if that has to be measured. {@code room} holds two blocks. */
    CompletableFuture<Optional<INDArray>> of(INDArray vectors, Spectrum spectrum, Tile room) {
        INDArray images = deflated;
        if (images == null || kept < owners || Columns.count(vectors) != owners || isNearRounding(spectrum)) {
            close();
            return completedFuture(Optional.empty());
        }
        if (lockedFirst < owners) {
            undeflate(Tile.of(images), Tile.of(vectors));
        }
        return discrepancy(Tile.of(images), Tile.of(vectors), room).thenApply(length -> {
            boolean sound = length <= spectrum.goals().floor() / 4;
            deflated = sound ? null : images;
            close();
            return sound ? Optional.of(images) : Optional.empty();
        });
    }

    /** A product lacks its parts along the vectors that locked before. Σ is symmetric, so their products have them. */
    private void undeflate(Tile images, Tile vectors) {
        TallProducts tall = context.tall();
        try (Arena arena = new Arena()) {
            Tile overlaps = arena.tile(owners, owners);
            Tile surplus = arena.tile(owners, owners);
            tall.inner(overlaps, vectors, images);
            for (int j = 0; j < owners - 1; j++) {
                Tile later = surplus.column(j).rows(j + 1, owners);
                Blas.transpose(later, overlaps.rows(j, j + 1).columns(j + 1, owners));
                Blas.add(later, -1, overlaps.column(j).rows(j + 1, owners));
            }
            tall.subtract(images, vectors, surplus);
        }
    }

    /** The largest ‖Σ·Vω − Wω‖ for a few random unit vectors ω. */
    private CompletableFuture<Double> discrepancy(Tile images, Tile vectors, Tile room) {
        Tile mixed = room.columns(0, width);
        Tile measured = room.columns(width, 2 * width);
        mix(mixed, vectors);
        return products.multiply(mixed.array(), measured.array()).thenApply(done -> {
            mix(mixed, images);
            Blas.add(measured, -1, mixed);
            return Math.sqrt(IntStream.range(0, width)
                    .mapToDouble(i -> Blas.dot(measured.column(i), measured.column(i)))
                    .max()
                    .orElseThrow());
        });
    }

    /** The same random combinations in each call. */
    private void mix(Tile out, Tile block) {
        try (Arena arena = new Arena()) {
            Tile omega = arena.tile(owners, width);
            for (int i = 0; i < width; i++) {
                omega.write(i, Vectors.random(context.setup().settings().seed(), i, owners));
            }
            context.tall().combine(out, block, omega);
        }
    }

    @Override
    public void close() {
        if (deflated != null) {
            deflated.close();
        }
        deflated = null;
        kept = -1;
    }
}
