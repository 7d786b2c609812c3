package org.eigenpeel.solver.operator;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.rows.Blocks;
import org.eigenpeel.solver.rows.WeightedRows;

/** Blocks of rows as {@link SparsePanel}s, made once for those in memory and in each pass for the others. */
final class SparsePanels {

    private static final int WORTH_A_LANE = 1 << 16;

    private final Blocks blocks;
    private final Lanes lanes;
    private final List<PanelMaker> makers;
    private final int heldBlocks;
    private final List<SparsePanel> held;
    private long heldEntries;

    /**
     * What becomes of the cells.
     *
     * @param shift taken from a column's cells, which are then multiplied by its {@code weight}
     * @param shifted the columns whose shift is not 0
     * @param withMean whether one more column, after the last, holds the root of each row's weight
     */
    record Cells(double[] shift, int[] shifted, double[] weight, boolean withMean) {
        Cells(double[] shift, double[] weight, boolean withMean) {
            this(
                    shift,
                    IntStream.range(0, shift.length).filter(j -> shift[j] != 0).toArray(),
                    weight,
                    withMean);
        }
    }

    SparsePanels(Blocks blocks, Cells cells, Lanes lanes, Arena arena) {
        this.blocks = blocks;
        this.lanes = lanes;
        makers = lanes.each(() -> new PanelMaker(cells, arena));
        heldBlocks = (int)
                IntStream.range(0, blocks.count()).takeWhile(blocks::isHeld).count();
        List<PanelMaker> passing = lanes.each(() -> new PanelMaker(cells, arena));
        List<List<SparsePanel>> made = new ArrayList<>(Collections.nCopies(heldBlocks, List.of()));
        lanes.forEach(heldBlocks, (index, lane) -> {
            WeightedRows block = blocks.block(index, lane);
            long worthwhile = block.block().bytes() / Double.BYTES / WORTH_A_LANE;
            int least = (int) Math.min(worthwhile, (lanes.count() - 1) / blocks.count() + 1);
            made.set(index, passing.get(lane).lasting(block, blocks.firstRow(index), least, blocks.handOver(index)));
        });
        held = made.stream().flatMap(List::stream).toList();
        for (SparsePanel panel : held) {
            for (SparseKernel.Band band : panel.bands()) {
                heldEntries += band.place().limit();
            }
        }
    }

    /** Whether a pass needs nothing from disk. */
    boolean isHeld() {
        return heldBlocks == blocks.count();
    }

    long heldEntries() {
        return heldEntries;
    }

    /** Work on a panel, which adds to one of several sums. */
    interface SumTask {
        void run(SparsePanel panel, int sum, int lane);
    }

    /** The sums that it is worth adding to. */
    int sums(int most) {
        return Math.max(1, Math.min(most, pieces()));
    }

    /** Gives each panel to the same sum in every pass. */
    void deal(int sums, SumTask task) {
        lanes.deal(
                pieces(), sums, (piece, sum, lane) -> visit(piece, lane, (panel, same) -> task.run(panel, sum, lane)));
    }

    /** Gives each panel to the first lane that is free. */
    void forEach(BiConsumer<SparsePanel, Integer> task) {
        lanes.forEach(pieces(), (piece, lane) -> visit(piece, lane, task));
    }

    private int pieces() {
        return held.size() + blocks.count() - heldBlocks;
    }

    private void visit(int piece, int lane, BiConsumer<SparsePanel, Integer> task) {
        if (piece < held.size()) {
            task.accept(held.get(piece), lane);
        } else {
            int index = heldBlocks + piece - held.size();
            makers.get(lane)
                    .forOnePass(blocks.block(index, lane), blocks.firstRow(index))
                    .forEach(panel -> task.accept(panel, lane));
        }
    }
}
