package org.eigenpeel.solver.operator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.rows.Blocks;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.rows.WeightedRows;

/** Cuts blocks of rows into {@link SparsePanel}s: once for those in memory, and in each pass for the others. */
final class SparsePanels {

    private static final int MOST_ROWS = 8192;
    private static final int MOST_BYTES = 8 << 20;

    private final Blocks blocks;
    private final double[] shift;
    private final double[] weight;
    private final int heldBlocks;
    private final SparsePanel[] held;

    /** Takes {@code shift} from the cells, and multiplies them by their column's {@code weight}. */
    SparsePanels(Blocks blocks, double[] shift, double[] weight, Lanes lanes) {
        this.blocks = blocks;
        this.shift = shift;
        this.weight = weight;
        heldBlocks = (int)
                IntStream.range(0, blocks.count()).takeWhile(blocks::isHeld).count();
        int[] rowsLeft = IntStream.range(0, heldBlocks).map(blocks::rows).toArray();
        long rows = Arrays.stream(rowsLeft).asLongStream().sum();
        int count = countFor(
                rows,
                IntStream.range(0, heldBlocks)
                        .mapToLong(index -> blocks.block(index, 0).block().bytes())
                        .sum());
        // The same number for each lane.
        held = new SparsePanel[count <= 1 ? count : (int) Math.min(rows, count + Math.floorMod(-count, lanes.count()))];
        AtomicIntegerArray untaken = new AtomicIntegerArray(rowsLeft);
        lanes.forEach(held.length, (part, lane) -> {
            Share share = new Share(part, held.length);
            long first = blocks.firstRow(0) + share.from(rows);
            held[part] = SparsePanel.of(
                    take(first, blocks.firstRow(0) + share.to(rows), untaken, lane), first, shift, weight);
        });
    }

    /** Enough panels for their scores to stay in cache, and for none to take much more memory than a block. */
    private static int countFor(long rows, long bytes) {
        long count = Math.max((rows - 1) / MOST_ROWS, bytes / MOST_BYTES) + 1;
        return (int) Math.min(rows, count);
    }

    /** Some held rows. A block is given up once all its rows are taken, so that the data is never held twice. */
    private List<WeightedRows> take(long from, long to, AtomicIntegerArray untaken, int lane) {
        List<WeightedRows> parts = new ArrayList<>();
        for (int index = 0; index < heldBlocks; index++) {
            long start = Math.max(0, from - blocks.firstRow(index));
            long end = Math.min(blocks.rows(index), to - blocks.firstRow(index));
            if (start < end) {
                parts.add(blocks.block(index, lane).slice((int) start, (int) end));
                if (untaken.addAndGet(index, (int) (start - end)) == 0) {
                    blocks.release(index);
                }
            }
        }
        return parts;
    }

    /** The pieces that lanes can work on apart. */
    int pieces() {
        return held.length + blocks.count() - heldBlocks;
    }

    List<SparsePanel> of(int piece, int lane) {
        if (piece < held.length) {
            return List.of(held[piece]);
        }
        int index = heldBlocks + piece - held.length;
        WeightedRows block = blocks.block(index, lane);
        int rows = block.rows();
        int count = countFor(rows, block.block().bytes());
        return IntStream.range(0, count)
                .mapToObj(part -> new Share(part, count))
                .map(share -> SparsePanel.of(
                        List.of(block.slice((int) share.from(rows), (int) share.to(rows))),
                        blocks.firstRow(index) + share.from(rows),
                        shift,
                        weight))
                .toList();
    }
}
