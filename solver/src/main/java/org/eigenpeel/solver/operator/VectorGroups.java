package org.eigenpeel.solver.operator;

import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.operator.Strip.VectorRange;

/**
 * Cuts a block of vectors into the groups that go over sparse panels together. Each width of strip has a kernel of its own,
 * which takes the JIT a fifth of a second. So a block that is wider than those before it, as in the last check of the pairs,
 * keeps to their kernel until a wider one would have paid. The cut does not change the result.
 */
final class VectorGroups {
    private static final int MOST_FROM_DISK = 64;
    private static final long CACHE_BYTES = 16 << 20;
    // Entries times vectors.
    private static final double WORTH_A_KERNEL = 1e9;

    private final SparsePanels panels;
    private final boolean keepsToCache;
    private final Use floats = new Use();
    private final Use doubles = new Use();

    /** Where each panel uses little of a strip, several strips that fit in cache are quicker than one that does not. */
    VectorGroups(SparsePanels panels, boolean keepsToCache) {
        this.panels = panels;
        this.keepsToCache = keepsToCache;
    }

    /** Groups may overlap, so a task has to set its columns of the result, not add to them. */
    void forEach(Tile block, VectorRange task) {
        if (!panels.isHeld()) {
            Strip.divide(block, MOST_FROM_DISK, task);
            return;
        }
        int most = mostWidth(block);
        int inUse = (block.single() ? floats : doubles).widthFor(block, most);
        if (inUse >= Math.min(most, block.columns())) {
            Strip.divide(block, most, task);
            return;
        }
        for (int from = 0; from < block.columns(); from += inUse) {
            int to = Math.min(block.columns(), from + inUse);
            task.run(to - inUse, to);
        }
    }

    private int mostWidth(Tile block) {
        long fitting = CACHE_BYTES / ((long) block.rows() * Strip.register(true) * Float.BYTES);
        long registers = keepsToCache && fitting > 0
                ? Math.min(SparseKernel.MOST_REGISTERS, fitting)
                : SparseKernel.MOST_REGISTERS;
        return (int) registers * Strip.register(block.single());
    }

    /** The kernels of one precision that have been used. */
    private final class Use {
        private int width;
        private double tooNarrow;

        int widthFor(Tile block, int most) {
            int wanted = Math.min(
                    most, Strip.registersFor(block.columns(), block.single()) * Strip.register(block.single()));
            if (wanted > width) {
                tooNarrow += (double) panels.heldEntries() * block.columns();
                width = width == 0 || tooNarrow > WORTH_A_KERNEL ? wanted : width;
            }
            return width;
        }
    }
}
