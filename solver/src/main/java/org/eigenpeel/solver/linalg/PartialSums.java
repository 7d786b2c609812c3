package org.eigenpeel.solver.linalg;

import java.util.List;
import java.util.stream.Stream;

/** Adds up tiles of float64 on all lanes, with memory that is kept from one sum to the next. */
public final class PartialSums {
    private final Lanes lanes;
    private final List<Scratch> rooms;

    public interface Term {
        void addTo(Tile sum, int item, int lane);
    }

    public PartialSums(Lanes lanes, Arena arena) {
        this.lanes = lanes;
        rooms = Stream.generate(() -> new Scratch(arena)).limit(lanes.sums()).toList();
    }

    /** Sets {@code out} to the sum of a term for each of the items. */
    public void addUp(Tile out, int items, Term term) {
        List<Tile> parts = rooms.stream()
                .limit(Math.max(1, items))
                .map(room -> room.tile(out.rows(), out.columns(), false))
                .toList();
        parts.forEach(Tile::clear);
        lanes.deal(items, parts.size(), (item, sum, lane) -> term.addTo(parts.get(sum), item, lane));
        out.set(parts.get(0));
        parts.stream().skip(1).forEach(part -> Blas.add(out, 1, part));
    }
}
