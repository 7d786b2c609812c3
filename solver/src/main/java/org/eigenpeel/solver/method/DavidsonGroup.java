package org.eigenpeel.solver.method;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eigenpeel.solver.Operator;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Lapack;
import org.eigenpeel.solver.linalg.Matrix;
import org.eigenpeel.solver.linalg.TallProducts;

/**
 * The default method's group: block Davidson on Σ deflated by the lower groups' estimates. The owners' residuals grow a
 * shared search space, and each owner gets back one of its Ritz vectors.
 */
public final class DavidsonGroup implements GroupRoutine {
    private static final int GUARDS = 3;
    private static final int LEAST_GUARDS = 2;
    private static final int REGISTER_DOUBLES = 8;
    private static final int BLOCKS = 6;

    private final Seat seat;
    private final TallProducts tall;
    private final SearchSpace space;
    private final int width;
    private final int capacity;
    private final Matrix vectors;
    private final Matrix products;
    // Coordinates in the basis, padded with zeros: the leading 2b Ritz vectors, then the step before's leading b.
    private final Matrix coordinates;
    private List<double[]> guardDirections = new ArrayList<>();
    private Outlook outlook = Outlook.NONE;
    private int drawn;

    DavidsonGroup(Operator operator, Seat seat) {
        this.seat = seat;
        tall = new TallProducts(seat.lanes());
        width = widthFor(seat.size(), seat.owners());
        capacity = capacityFor(seat.size(), width);
        space = new SearchSpace(operator, capacity, tall, seat.arena());
        vectors = seat.arena().vectors(seat.size(), width);
        products = seat.arena().vectors(seat.size(), width);
        coordinates = seat.arena().matrix(capacity, 3 * width);
        while (guardDirections.size() < width - seat.owners()) {
            guardDirections.add(seat.random(drawn++));
        }
    }

    /**
     * The owners and their guards: extra vectors that widen the gap at the last owner, and are never published. A product
     * costs as much as one that fills its last vector register, so guards fill it where that adds little to the rest.
     */
    public static int widthFor(int size, int owners) {
        long filled = (owners + LEAST_GUARDS + REGISTER_DOUBLES - 1L) / REGISTER_DOUBLES * REGISTER_DOUBLES;
        long plain = (long) owners + GUARDS;
        return (int) Math.min(size, 4 * filled <= 5 * plain ? filled : plain);
    }

    /** The search space's columns: six blocks of owners and guards, or all of a space that is hardly larger than that. */
    public static int capacityFor(int size, int width) {
        return size <= (BLOCKS + 2L) * width ? size : BLOCKS * width;
    }

    @Override
    public Answer step(List<HandIn> handIns, Orders orders) {
        if (!orders.opening() && !orders.moves(seat.first())) {
            return Answer.of(Map.of());
        }
        List<double[]> directions = new ArrayList<>();
        for (HandIn handIn : handIns) {
            if (handIn.vector() != null) {
                directions.add(handIn.vector());
            }
        }
        if (!directions.isEmpty()) {
            directions.addAll(guardDirections);
            grow(directions);
        }
        // The first owner's lower estimates are exactly those of the lower groups.
        return Answer.of(solve(handIns.get(0).lower(), orders));
    }

    private void grow(List<double[]> directions) {
        if (capacity < seat.size() && space.dimension() + directions.size() > capacity) {
            restart();
        }
        space.expand(vectors.setColumns(directions));
        // Start vectors can repeat one another, as after a restart with other groups.
        while (space.dimension() < width) {
            space.expand(vectors.setColumns(List.of(seat.random(drawn++))));
        }
    }

    private void restart() {
        try (Arena arena = new Arena()) {
            int dimension = space.dimension();
            Matrix z = arena.matrix(dimension, 3 * width);
            z.set(coordinates.rows(0, dimension));
            Lapack.orthonormalise(z);
            Matrix leading = arena.matrix(3 * width, width);
            leading.innerProduct(1, z, coordinates.corner(dimension, width), 0);
            space.restart(z);
            coordinates.clear();
            coordinates.corner(3 * width, width).set(leading);
        }
    }

    private Map<Integer, Pair> solve(List<Estimate> lower, Orders orders) {
        try (Arena arena = new Arena()) {
            Matrix estimates =
                    lower.isEmpty() ? vectors.columns(0, 0) : seat.deflation().matrixOf(lower);
            double[] weights = lower.stream()
                    .mapToDouble(estimate -> estimate.value() - orders.shift())
                    .toArray();
            RitzPairs ritz =
                    new RitzPairs(space, estimates, weights, seat.settings().which(), tall, arena);

            int dimension = space.dimension();
            coordinates.columns(2 * width, 3 * width).set(coordinates.columns(0, width));
            ritz.copyLeading(coordinates.corner(dimension, Math.min(dimension, 2 * width)));
            Matrix y = coordinates.corner(dimension, width);
            tall.combine(vectors, 1, space.basis(), y, 0);
            tall.combine(products, 1, space.images(), y, 0);
            Map<Integer, Pair> pairs = new HashMap<>();
            for (int place = 0; place < seat.owners(); place++) {
                pairs.put(place, new Pair(vectors.column(place), products.column(place)));
            }

            ritz.toResiduals(y, vectors, products);
            double[] residuals = new double[seat.owners()];
            Arrays.setAll(residuals, products::norm);
            outlook = new Outlook(Math.min(outlook.lowest(), ritz.lowest()), ritz.overlap(seat.owners()), residuals);
            guardDirections = new ArrayList<>();
            for (int guard = seat.owners(); guard < width; guard++) {
                if (products.norm(guard) > orders.negligible()) {
                    guardDirections.add(products.column(guard));
                }
            }
            return pairs;
        }
    }

    @Override
    public long products() {
        return space.products();
    }

    @Override
    public Outlook outlook() {
        return outlook;
    }
}
