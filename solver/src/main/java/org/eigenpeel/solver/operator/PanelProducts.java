package org.eigenpeel.solver.operator;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Tile;

/** Products with sparse panels P on all lanes, with the strips that these need. */
final class PanelProducts {
    // A spare partial sum is worth its memory only while that is little.
    private static final int MOST_COLUMNS_FOR_A_SPARE = 1 << 17;

    private final int columns;
    private final Lanes lanes;
    private final List<Strip> laneScores;
    private final List<List<Strip>> pools;

    /** A panel's scores for the strip {@code like}, which is number {@code part} of its block, in {@code room}. */
    private interface Scores {
        Strip of(SparsePanel panel, Strip room, Strip like, int part);
    }

    /** The partial sums of a product with Pᵀ. */
    record Sums(List<List<Strip>> totals) {

        /** Adds up the rows from {@code first} on. */
        void store(int first, Tile out) {
            for (int part = 0; part < totals.get(0).size(); part++) {
                Strip total = totals.get(0).get(part);
                for (List<Strip> other : totals.subList(1, totals.size())) {
                    total.add(other.get(part), first, first + out.rows());
                }
                total.store(first, total.columnsOf(out));
            }
        }
    }

    PanelProducts(int columns, Lanes lanes) {
        this.columns = columns;
        this.lanes = lanes;
        laneScores = lanes.each(Strip::new);
        pools = Stream.<List<Strip>>generate(ArrayList::new)
                .limit(columns > MOST_COLUMNS_FOR_A_SPARE ? lanes.count() : lanes.sums())
                .toList();
    }

    /** u = P·vectors, in the panels' rows. */
    void scores(SparsePanels panels, List<Strip> vectors, Tile u) {
        panels.forEach((panel, lane) -> vectors.forEach(
                strip -> scoresOf(panel, laneScores.get(lane), strip).store(0, panel.rowsOf(strip.columnsOf(u)))));
    }

    /** Pᵀ·u. */
    Sums combine(SparsePanels panels, Tile u) {
        return sum(panels, u, (panel, room, like, part) -> {
            Strip scores = room.clearLike(like, panel.rows());
            scores.load(0, panel.rowsOf(scores.columnsOf(u)));
            return scores;
        });
    }

    /** Pᵀ(P·vectors) for the strips of {@code block}. Each panel does both halves while it is in cache. */
    Sums square(SparsePanels panels, List<Strip> vectors, Tile block) {
        return sum(panels, block, (panel, room, like, part) -> scoresOf(panel, room, vectors.get(part)));
    }

    private static Strip scoresOf(SparsePanel panel, Strip room, Strip vectors) {
        room.clearLike(vectors, panel.rows()).addProduct(panel, vectors);
        return room;
    }

    private Sums sum(SparsePanels panels, Tile like, Scores scores) {
        List<List<Strip>> totals = pools.stream()
                .limit(panels.sums(pools.size()))
                .map(pool -> Strip.shaped(pool, like, 0))
                .toList();
        lanes.forEach(totals.size(), (sum, lane) -> totals.get(sum).forEach(total -> total.clearLike(total, columns)));
        panels.deal(totals.size(), (panel, sum, lane) -> {
            for (int part = 0; part < totals.get(sum).size(); part++) {
                Strip total = totals.get(sum).get(part);
                total.addTransposedProduct(panel, scores.of(panel, laneScores.get(lane), total, part));
            }
        });
        return new Sums(totals);
    }
}
