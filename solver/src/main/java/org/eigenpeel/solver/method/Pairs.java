package org.eigenpeel.solver.method;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.eigenpeel.solver.linalg.Columns;
import org.eigenpeel.solver.linalg.Tile;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * Unit vectors with their products, in arrays that whoever receives them closes.
 *
 * @param vectors null when there are none
 * @param products null for a checkpoint, and for a stream
 * @param values a stream's eigenvalues
 */
public record Pairs(@Nullable INDArray vectors, @Nullable INDArray products, double[] values) implements AutoCloseable {

    public static final Pairs NONE = new Pairs(null, null, new double[0]);

    /** The groups' pairs side by side. It takes the parts over. */
    public static Pairs join(List<Pairs> parts) {
        if (parts.size() == 1) {
            return parts.get(0);
        }
        Pairs all = new Pairs(
                join(parts, Pairs::vectors),
                join(parts, Pairs::products),
                parts.stream()
                        .flatMapToDouble(part -> Arrays.stream(part.values))
                        .toArray());
        parts.forEach(Pairs::close);
        return all;
    }

    private static @Nullable INDArray join(List<Pairs> parts, Function<Pairs, @Nullable INDArray> block) {
        List<Tile> tiles =
                parts.stream().map(block).filter(Objects::nonNull).map(Tile::of).toList();
        if (tiles.isEmpty()) {
            return null;
        }
        INDArray all = Columns.detached(
                tiles.get(0).rows(), tiles.stream().mapToInt(Tile::columns).sum(), false);
        int from = 0;
        for (Tile tile : tiles) {
            Tile.of(all).columns(from, from + tile.columns()).set(tile);
            from += tile.columns();
        }
        return all;
    }

    public void closeProducts() {
        if (products != null && !products.wasClosed()) {
            products.close();
        }
    }

    @Override
    public void close() {
        closeProducts();
        if (vectors != null) {
            vectors.close();
        }
    }
}
