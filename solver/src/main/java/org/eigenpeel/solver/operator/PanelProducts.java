package org.eigenpeel.solver.operator;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Tile;

/** Products with sparse panels P on all lanes, with the strips that these need. */
final class PanelProducts {

    private final int columns;
    private final Lanes lanes;
    private final List<Lane> work;

    private record Lane(Strip scores, List<Strip> totals) {}

    /** A panel's scores for one of the strips. */
    private interface Scores {
        Strip of(SparsePanel panel, Lane lane, int part);
    }

    /** The lanes' parts of a product with Pᵀ. */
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
        work = lanes.each(() -> new Lane(new Strip(), new ArrayList<>()));
    }

    /** u = P·vectors, in the panels' rows. */
    void scores(SparsePanels panels, List<Strip> vectors, Tile u) {
        panels.forEach((panel, lane) -> vectors.forEach(
                strip -> scoresOf(panel, work.get(lane), strip).store(0, panel.rowsOf(strip.columnsOf(u)))));
    }

    /** Pᵀ·u. */
    Sums combine(SparsePanels panels, Tile u) {
        return sum(panels, u, (panel, lane, part) -> {
            Strip scores = lane.scores().clearLike(lane.totals().get(part), panel.rows());
            scores.load(0, panel.rowsOf(scores.columnsOf(u)));
            return scores;
        });
    }

    /** Pᵀ(P·vectors) for the strips of {@code block}. Each panel does both halves while it is in cache. */
    Sums square(SparsePanels panels, List<Strip> vectors, Tile block) {
        return sum(panels, block, (panel, lane, part) -> scoresOf(panel, lane, vectors.get(part)));
    }

    private static Strip scoresOf(SparsePanel panel, Lane lane, Strip vectors) {
        lane.scores().clearLike(vectors, panel.rows()).addProduct(panel, vectors);
        return lane.scores();
    }

    private Sums sum(SparsePanels panels, Tile like, Scores scores) {
        List<List<Strip>> totals = IntStream.range(0, panels.lanesUsed())
                .mapToObj(lane -> Strip.shaped(work.get(lane).totals(), like, 0))
                .toList();
        lanes.run(totals.size(), lane -> totals.get(lane).forEach(total -> total.clearLike(total, columns)));
        panels.deal((panel, lane) -> {
            List<Strip> own = totals.get(lane);
            for (int part = 0; part < own.size(); part++) {
                own.get(part).addTransposedProduct(panel, scores.of(panel, work.get(lane), part));
            }
        });
        return new Sums(totals);
    }
}
