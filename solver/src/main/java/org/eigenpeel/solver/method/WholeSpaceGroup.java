package org.eigenpeel.solver.method;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Columns;
import org.eigenpeel.solver.linalg.Indices;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Tridiagonal;
import org.eigenpeel.solver.operator.Matrix;
import org.eigenpeel.solver.settings.Which;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;

/** For a matrix at hand of which a large share is wanted: LAPACK finds the pairs, and in one round the owners check them. */
final class WholeSpaceGroup implements GroupRoutine {

    private final GroupContext context;
    private final Matrix matrix;
    private @Nullable INDArray vectors;
    private @Nullable INDArray products;
    private Spectrum spectrum = Spectrum.NONE;

    WholeSpaceGroup(GroupContext context, Matrix matrix) {
        this.context = context;
        this.matrix = matrix;
    }

    @Override
    public CompletableFuture<GroupReport> play(Orders orders, Map<Integer, Estimate> published) {
        int size = matrix.size();
        spectrum = orders.spectrum();
        INDArray x;
        try (Arena arena = new Arena()) {
            Tile copy = arena.tile(size, size);
            matrix.copyTo(copy);
            Tridiagonal reduced = new Tridiagonal(copy, context.lanes(), arena);
            int[] wanted = choose(reduced.eigenvalues());
            x = context.arena().array(size, wanted.length);
            reduced.eigenvectors(wanted, Tile.of(x));
        }
        int count = Columns.count(x);
        vectors = x;
        products = context.arena().array(size, count);
        matrix.multiply(x, products);
        Tile found = Tile.of(x);
        Tile g = context.arena().tile(size, count);
        context.tall().copy(g, Tile.of(products));
        List<OwnerTask.StepAndPublish> tasks = IntStream.range(0, count)
                .mapToObj(k -> new OwnerTask.StepAndPublish(
                        new OwnerTask.Step(k, found.column(k), 0, g.column(k), 0, spectrum),
                        new OwnerTask.Publish(k, orders.round(), found.column(k), null, true)))
                .toList();
        return context.owners()
                .run(tasks)
                .thenApply(owners -> new GroupReport(
                        orders.round(),
                        owners,
                        new GroupReport.Search(spectrum.lowest(), new double[0], new double[0], 0, 0),
                        count,
                        1));
    }

    private int[] choose(double[] rising) {
        Which which = context.setup().settings().which();
        int[] order = Indices.sorted(rising.length, (i, j) -> {
            int byRank = Double.compare(which.rank(rising[j]), which.rank(rising[i]));
            return byRank == 0 ? j - i : byRank;
        });
        double[] falling = Arrays.stream(order).mapToDouble(i -> rising[i]).toArray();
        int count = context.setup().iteration().wanted(falling);
        spectrum = spectrum.with(Arrays.copyOf(falling, count), rising[0]);
        return Arrays.copyOf(order, count);
    }

    @Override
    public CompletableFuture<Pairs> pairs(int upTo, boolean forResult) {
        return completedFuture(new Pairs(
                detachedCopy(requireNonNull(vectors)), detachedCopy(requireNonNull(products)), new double[0]));
    }

    private INDArray detachedCopy(INDArray block) {
        INDArray copy = Columns.detached(matrix.size(), Columns.count(block), false);
        context.tall().copy(Tile.of(copy), Tile.of(block));
        return copy;
    }
}
