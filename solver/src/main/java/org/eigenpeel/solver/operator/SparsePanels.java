package org.eigenpeel.solver.operator;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.eigenpeel.solver.rows.SparseRows;
import org.jspecify.annotations.Nullable;

/** Groups one lane's sparse blocks into panels: once if there is room to keep them, and otherwise in every pass. */
final class SparsePanels {
    private static final int ROWS = 8192;
    private static final int KEPT_ENTRIES = 1 << 21;
    private static final int PASSING_ENTRIES = 1 << 18;

    private final boolean keeps;
    private final double @Nullable [] shift;
    private final List<SparseRows> pending = new ArrayList<>();
    private final List<SparsePanel> kept = new ArrayList<>();
    private boolean complete;

    SparsePanels(boolean keeps, double @Nullable [] shift) {
        this.keeps = keeps;
        this.shift = shift;
    }

    /** Takes the pass's next block. By the end of {@link #finish}, {@code use} has had each panel once. */
    void add(SparseRows block, Consumer<SparsePanel> use) {
        if (complete) {
            return;
        }
        pending.add(block);
        int entries = pending.stream().mapToInt(rows -> rows.value().length).sum();
        if (entries >= (keeps ? KEPT_ENTRIES : PASSING_ENTRIES)
                || pending.stream().mapToInt(SparseRows::rows).sum() >= ROWS) {
            flush(use);
        }
    }

    void finish(Consumer<SparsePanel> use) {
        if (complete) {
            kept.forEach(use);
        } else if (!pending.isEmpty()) {
            flush(use);
        }
        complete = keeps;
    }

    private void flush(Consumer<SparsePanel> use) {
        SparsePanel panel = SparsePanel.of(pending, shift);
        pending.clear();
        if (keeps) {
            kept.add(panel);
        }
        use.accept(panel);
    }
}
