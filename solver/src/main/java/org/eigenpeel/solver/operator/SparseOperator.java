package org.eigenpeel.solver.operator;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.moments.Standardisation;
import org.eigenpeel.solver.rows.Blocks;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * Sparse rows, which are never made dense. With P their scaled entries, s the roots of their weights and m the scaled mean,
 * Ŷ = P − s·mᵀ. A mean that exceeds the spread would cancel digits there, so it is taken from the cells first; its column is
 * then mostly filled anyway.
 */
public final class SparseOperator implements RowOperator {

    private final int size;
    private final Lanes lanes;
    private final Tile mean;
    private final Tile narrowMean;
    private final Scratch meanScores;
    private final Scratch between;
    private final List<Strip> vectors = new ArrayList<>();
    private final List<Lane> work;
    private Blocks blocks = Blocks.of(List.of());
    private SparsePanels panels;
    private long rows;

    private record Lane(Strip scores, List<Strip> totals) {}

    public SparseOperator(int size, Lanes lanes, Arena arena) {
        this.size = size;
        this.lanes = lanes;
        mean = arena.tile(size, 1);
        narrowMean = arena.tile(size, 1, true);
        meanScores = new Scratch(arena);
        between = new Scratch(arena);
        panels = new SparsePanels(blocks, new double[0], new double[0], lanes);
        work = lanes.each(() -> new Lane(new Strip(), new ArrayList<>()));
    }

    @Override
    public SparseOperator use(Blocks given, Standardisation standard, double unit) {
        blocks = given;
        rows = standard.rows();
        double[] weight = Vectors.times(standard.cellFactor(unit), standard.weight());
        double[] shift = new double[size];
        double[] rest = new double[size];
        float[] narrow = new float[size];
        for (int j = 0; j < size; j++) {

            shift[j] = standard.mostlyFilled()[j] ? standard.mean()[j] : 0;
            rest[j] = ((standard.mean()[j] - shift[j]) + standard.meanRest()[j]) * weight[j];
            narrow[j] = (float) rest[j];
        }
        mean.write(0, rest);
        narrowMean.write(0, narrow);
        panels = new SparsePanels(given, shift, weight, lanes);
        return this;
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public void multiply(INDArray x, INDArray out) {
        Tile in = Tile.of(x);
        Tile result = Tile.of(out);
        Strip.forEachGroup(in, blocks, (from, to) -> {
            List<Strip> strips = loadWithMean(in.columns(from, to));
            sumRows(result.columns(from, to), (panel, lane, part) -> scoresOf(panel, lane, strips.get(part)));
        });
    }

    /** The same rows, which have to be all of them, as the operator ŶŶᵀ. */
    public ShortSide shortSide() {
        return new ShortSide() {
            @Override
            public int size() {
                return (int) rows;
            }

            @Override
            public int columns() {
                return size;
            }

            @Override
            public void multiply(INDArray x, INDArray out) {
                Tile in = Tile.of(x);
                Strip.forEachGroup(in, blocks, (from, to) -> {
                    Tile v = between.tile(size, to - from, in.single());
                    combine(in.columns(from, to), v);
                    score(v, Tile.of(out).columns(from, to));
                });
            }

            @Override
            public void combineRows(INDArray u, INDArray v) {
                Strip.forEachGroup(
                        Tile.of(u),
                        blocks,
                        (from, to) ->
                                combine(Tile.of(u).columns(from, to), Tile.of(v).columns(from, to)));
            }

            @Override
            public void scores(INDArray v, INDArray u) {
                Strip.forEachGroup(
                        Tile.of(v),
                        blocks,
                        (from, to) ->
                                score(Tile.of(v).columns(from, to), Tile.of(u).columns(from, to)));
            }
        };
    }

    private void combine(Tile u, Tile v) {
        sumRows(v, (panel, lane, part) -> {
            Strip scores = lane.scores().clearLike(lane.totals().get(part), panel.rows());
            scores.load(0, rowsOf(panel, scores.columnsOf(u)));
            return scores;
        });
    }

    private void score(Tile v, Tile u) {
        List<Strip> strips = loadWithMean(v);
        lanes.forEach(
                panels.pieces(),
                (index, lane) -> panels.of(index, lane)
                        .forEach(panel -> strips.forEach(strip ->
                                scoresOf(panel, work.get(lane), strip).store(0, rowsOf(panel, strip.columnsOf(u))))));
    }

    private static Tile rowsOf(SparsePanel panel, Tile u) {
        return u.rows((int) panel.firstRow(), (int) panel.firstRow() + panel.rows());
    }

    private static Strip scoresOf(SparsePanel panel, Lane lane, Strip vectors) {
        lane.scores().clearLike(vectors, panel.rows()).scatter(panel.columns(), vectors);
        return lane.scores();
    }

    /** The vectors, with −mᵀB as one more row. */
    private List<Strip> loadWithMean(Tile block) {
        List<Strip> strips = Strip.load(vectors, block, 1, lanes);
        Tile row = meanScores.tile(1, block.columns(), block.single());
        for (int k = 0; k < block.columns(); k++) {
            double score = -Blas.dot(meanLike(block), block.column(k));
            if (block.single()) {
                row.write(k, new float[] {(float) score});
            } else {
                row.write(k, new double[] {score});
            }
        }
        strips.forEach(strip -> strip.load(size, strip.columnsOf(row)));
        return strips;
    }

    private Tile meanLike(Tile block) {
        return block.single() ? narrowMean : mean;
    }

    /** A panel's scores for one of the strips. */
    private interface Scores {
        Strip of(SparsePanel panel, Lane lane, int part);
    }

    /** out = Ŷᵀ·Z, for the scores Z. */
    private void sumRows(Tile out, Scores scores) {
        int used = Math.max(1, Math.min(lanes.count(), panels.pieces()));
        List<List<Strip>> totals = IntStream.range(0, used)
                .mapToObj(lane -> Strip.shaped(work.get(lane).totals(), out, 0))
                .toList();
        lanes.run(used, lane -> {
            List<Strip> own = totals.get(lane);
            own.forEach(total -> total.clearLike(total, size + 1));
            for (int index = lane; index < panels.pieces(); index += used) {
                lanes.pause();
                for (SparsePanel panel : panels.of(index, lane)) {
                    for (int part = 0; part < own.size(); part++) {
                        own.get(part).gather(panel.columns(), scores.of(panel, work.get(lane), part));
                    }
                }
            }
        });
        Tile sums = meanScores.tile(1, out.columns(), out.single());
        addUp(totals, size, sums);
        Strip.forEachPiece(out, lanes, (from, to) -> {
            addUp(totals, from, out.rows(from, to));
            Blas.product(out.rows(from, to), -1, meanLike(out).rows(from, to), sums, 1);
        });
    }

    private static void addUp(List<List<Strip>> totals, int first, Tile out) {
        for (int part = 0; part < totals.get(0).size(); part++) {
            Strip total = totals.get(0).get(part);
            for (List<Strip> other : totals.subList(1, totals.size())) {
                total.add(other.get(part), first, first + out.rows());
            }
            total.store(first, total.columnsOf(out));
        }
    }
}
