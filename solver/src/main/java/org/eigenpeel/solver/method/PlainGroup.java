package org.eigenpeel.solver.method;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.eigenpeel.solver.Operator;
import org.eigenpeel.solver.linalg.Matrix;
import org.eigenpeel.solver.operator.BatchStream;
import org.eigenpeel.solver.settings.Method;

/** The group of the paper's methods: it multiplies what its owners hand in, and no more. */
final class PlainGroup implements GroupRoutine {
    private final Supplier<Optional<Operator>> operators;
    private final boolean remeasures;
    private final Deflation deflation;
    private final Matrix block;
    private final Matrix result;
    private long products;

    private PlainGroup(Supplier<Optional<Operator>> operators, boolean remeasures, Seat seat) {
        this.operators = operators;
        this.remeasures = remeasures;
        deflation = seat.deflation();
        int most = seat.owners() + (remeasures ? seat.first() + seat.owners() : 0);
        block = seat.arena().vectors(seat.size(), most);
        result = seat.arena().vectors(seat.size(), most);
    }

    static PlainGroup over(Operator operator, Seat seat) {
        return new PlainGroup(() -> Optional.of(operator), false, seat);
    }

    /** Each lower λⱼ is measured again on every batch, except for EigenGame-μ, which has no use for it. */
    static PlainGroup over(BatchStream stream, Seat seat) {
        boolean remeasures = seat.settings().method() != Method.EIGENGAME_MU;
        return new PlainGroup(
                () -> Optional.ofNullable(stream.next()).map(BatchStream.Batch::operator), remeasures, seat);
    }

    @Override
    public Answer step(List<HandIn> handIns, Orders orders) {
        Operator operator = operators.get().orElse(null);
        if (operator == null) {
            return Answer.EXHAUSTED;
        }
        List<Integer> places = new ArrayList<>();
        List<double[]> vectors = new ArrayList<>();
        List<Estimate> lower = List.of();
        for (int place = 0; place < handIns.size(); place++) {
            double[] vector = handIns.get(place).vector();
            if (vector != null) {
                places.add(place);
                vectors.add(vector);
                lower = remeasures ? handIns.get(place).lower() : lower;
            }
        }
        if (vectors.isEmpty()) {
            return Answer.of(Map.of());
        }
        int count = vectors.size() + lower.size();
        block.setColumns(vectors);
        if (!lower.isEmpty()) {
            block.columns(vectors.size(), count).set(deflation.matrixOf(lower));
        }
        operator.multiply(block.columns(0, count), result.columns(0, count));
        products += count;
        Map<Integer, Pair> pairs = new HashMap<>();
        for (int i = 0; i < vectors.size(); i++) {
            pairs.put(places.get(i), new Pair(vectors.get(i), result.column(i)));
        }
        return new Answer(pairs, remeasures ? remeasured(lower, vectors.size()) : null, false);
    }

    private List<Estimate> remeasured(List<Estimate> lower, int firstColumn) {
        List<Estimate> fresh = new ArrayList<>();
        for (int j = 0; j < lower.size(); j++) {
            Pair pair = new Pair(block.column(firstColumn + j), result.column(firstColumn + j));
            fresh.add(new Estimate(lower.get(j).vector(), pair.value(), Chunks.of(pair.product())));
        }
        return fresh;
    }

    @Override
    public long products() {
        return products;
    }
}
