package org.eigenpeel.solver.operator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.eigenpeel.solver.Operator;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Matrix;
import org.eigenpeel.solver.moments.Standardisation;
import org.eigenpeel.solver.rows.Blocks;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.rows.SparseRows;
import org.jspecify.annotations.Nullable;

/** Computes ŶᵀŶ·B over blocks of rows, where Ŷ is the rows centred and scaled. Ŷ is never formed, nor anything d × d. */
public final class RowProducts {
    // Blocks of very wide rows hold few of them. They are taken together up to here, to go over the total less often.
    private static final int PANEL_ROWS = 160;

    private final int size;
    private final Lanes lanes;
    private final Lane[] work;
    private final Scratch weighted = new Scratch();
    private final Multiplier multiplier = new Multiplier();

    private record Rows(Blocks blocks, Centring centring, SparsePanels[] panels) {}

    public RowProducts(int size, Lanes lanes, Arena arena) {
        this.size = size;
        this.lanes = lanes;
        work = new Lane[lanes.count()];
        Arrays.setAll(work, lane -> new Lane(arena));
        arena.onClose(weighted::close);
        arena.onClose(multiplier::close);
    }

    /** The operator ŶᵀŶ / divisor. Over a share of the rows, it gives that share's part of each product. */
    public Operator operator(Blocks blocks, Standardisation standard, long divisor) {
        Centring centring = Centring.of(standard);
        SparsePanels[] panels = new SparsePanels[work.length];
        Arrays.setAll(panels, lane -> new SparsePanels(blocks.hasRoomForCopy(), centring.before()));
        Rows rows = new Rows(blocks, centring, panels);
        return new Operator() {
            @Override
            public int size() {
                return size;
            }

            @Override
            public void multiply(Matrix x, Matrix out) {
                RowProducts.this.multiply(rows, standard.weight(), divisor, x, out);
            }
        };
    }

    private synchronized void multiply(Rows rows, double[] weight, long divisor, Matrix x, Matrix out) {
        boolean scales = Arrays.stream(weight).anyMatch(w -> w != 1);
        Matrix b = scales ? weighted.of(size, x.columns()) : x;
        int used = Math.max(1, Math.min(lanes.count(), rows.blocks().count()));
        if (scales) {
            lanes.run(used, lane -> weigh(List.of(x), weight, 1, b, new Share(lane, used)));
        }
        multiplier.set(b);
        lanes.run(used, lane -> work[lane].pass(rows, lane, used, b));
        List<Matrix> sums = Arrays.stream(work, 0, used)
                .map(lane -> lane.sum.of(size, b.columns()))
                .toList();
        lanes.run(used, lane -> weigh(sums, weight, 1.0 / divisor, out, new Share(lane, used)));
    }

    /** For a share of the columns: to = factor·diag(weight)·(the sum of the terms), which is made in the first term. */
    private void weigh(List<Matrix> terms, double[] weight, double factor, Matrix to, Share share) {
        double[] vector = new double[size];
        for (int k = (int) share.from(to.columns()); k < share.to(to.columns()); k++) {
            Matrix sum = terms.get(0).columns(k, k + 1);
            for (Matrix term : terms.subList(1, terms.size())) {
                sum.add(1, term.columns(k, k + 1));
            }
            sum.getColumn(0, vector);
            for (int j = 0; j < size; j++) {
                vector[j] *= weight[j] * factor;
            }
            to.setColumn(k, vector);
        }
    }

    /** One lane's part of a pass: both halves of Yᵀ(Y·B), a panel of rows at a time. */
    private final class Lane {
        private final Scratch sum = new Scratch();
        private final Scratch scores = new Scratch();
        private final Scratch transposedScores = new Scratch();
        private final List<Matrix> panel = new ArrayList<>();
        private final Widener widener = new Widener();
        private final Strips sparseSum = new Strips();
        private final Strips sparseScores = new Strips();
        private boolean anySparse;

        Lane(Arena arena) {
            arena.onClose(sum::close);
            arena.onClose(scores::close);
            arena.onClose(transposedScores::close);
            arena.onClose(widener::close);
        }

        void pass(Rows input, int lane, int used, Matrix b) {
            Matrix total = sum.of(size, b.columns());
            total.clear();
            Blocks blocks = input.blocks();
            Centring centring = input.centring();
            anySparse = false;
            try (MeanTerm mean = new MeanTerm(centring.after(), b, total)) {
                Consumer<SparsePanel> addSparse = rows -> addSparse(rows, centring.before(), mean, total);
                Share share = new Share(lane, used);
                for (int index = (int) share.from(blocks.count()); index < share.to(blocks.count()); index++) {
                    lanes.checkCancelled();
                    RowBlock block = blocks.block(index, lane);
                    if (block instanceof DenseRows rows) {
                        extendPanel(widener.transposeOf(rows, centring.before()));
                        boolean lasts = blocks.isHeld(index) && Widener.needsNoCopy(rows, centring.before());
                        if (!lasts || panelRows() >= PANEL_ROWS) {
                            addPanel(mean, total);
                        }
                    } else {
                        input.panels()[lane].add((SparseRows) block, addSparse);
                    }
                }
                addPanel(mean, total);
                input.panels()[lane].finish(addSparse);
            }
            if (anySparse) {
                sparseSum.addTo(total);
            }
        }

        private void extendPanel(Matrix block) {
            Matrix joined = panel.isEmpty() ? null : panel.get(panel.size() - 1).joinedTo(block);
            if (joined == null) {
                panel.add(block);
            } else {
                panel.set(panel.size() - 1, joined);
            }
        }

        private void addPanel(MeanTerm mean, Matrix total) {
            int rows = panelRows();
            if (rows == 0) {
                return;
            }
            Matrix transposed = transposedScores.of(total.columns(), rows);
            int first = 0;
            for (Matrix block : panel) {
                ThinProducts.scores(transposed.columns(first, first + block.columns()), multiplier.transposed(), block);
                first += block.columns();
            }
            Matrix z = scores.of(rows, total.columns());
            z.setTransposed(transposed);
            mean.centre(z);
            ThinProducts.addWeightedRows(total, panel, z);
            panel.clear();
        }

        private int panelRows() {
            return panel.stream().mapToInt(Matrix::columns).sum();
        }

        private void addSparse(SparsePanel rows, double @Nullable [] shift, MeanTerm mean, Matrix total) {
            lanes.checkCancelled();
            if (!anySparse) {
                sparseSum.clear(size, total.columns());
                anySparse = true;
            }
            sparseScores.clear(rows.rows(), total.columns());
            rows.addScores(multiplier.strips(), sparseScores);
            if (shift == null) {
                sparseScores.centre(rows.rows(), mean);
            } else {
                try (MeanTerm rest = new MeanTerm(rows.restOf(shift), multiplier.vectors(), total)) {
                    sparseScores.centre(rows.rows(), rest);
                }
            }
            rows.addWeightedRows(sparseScores, sparseSum);
        }
    }
}
