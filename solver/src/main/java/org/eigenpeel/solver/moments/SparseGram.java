package org.eigenpeel.solver.moments;

import java.util.List;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Triangles;
import org.eigenpeel.solver.rows.SparseRows;
import org.eigenpeel.solver.rows.WeightedRows;
import org.jspecify.annotations.Nullable;

/** The n × n Gram matrix ŶŶᵀ of sparse rows, summed over their columns: full ones by BLAS, and the rest by their entries. */
public final class SparseGram {
    // The share of a column's cells from which BLAS is quicker than products of entries, or than strips of them.
    private static final double FULL_FOR_ENTRIES = 0.15;
    private static final double FULL_FOR_STRIPS = 0.3;
    // Fewer products of entries are done before the strips' kernel would have been compiled.
    private static final double WORTH_STRIPS = 1e9;

    private SparseGram() {}

    /** Its lower triangle over the {@code divisor}, in {@code arena}. */
    public static Tile of(SparseColumns columns, double divisor, Lanes lanes, Arena arena) {
        int rows = columns.rows();
        boolean byStrips = products(columns.entries(), FULL_FOR_ENTRIES * rows) >= WORTH_STRIPS;
        int full = (int) Math.ceil(rows * (byStrips ? FULL_FOR_STRIPS : FULL_FOR_ENTRIES));
        Tile gram = arena.tile(rows, rows);
        try (Arena scratch = new Arena()) {
            List<Sum> sums = IntStream.range(0, Math.min(lanes.count(), columns.runs()))
                    .mapToObj(sum -> new Sum(sum == 0 ? gram : null, byStrips, scratch))
                    .toList();
            lanes.deal(
                    columns.runs(),
                    sums.size(),
                    (run, sum, lane) -> sums.get(sum).add(columns.readSorted(run, full, lane)));
            lanes.forEach(sums.size(), (sum, lane) -> sums.get(sum).finish());
            sums.forEach(sum -> sum.addTo(gram, lanes));
        }
        columns.centre(gram);
        Triangles.scale(gram, 1 / divisor);
        return gram;
    }

    /** Those of entries that would take as long as the columns do, where none counts for more than a {@code full} one. */
    private static double products(int[] entries, double full) {
        double products = 0;
        for (int count : entries) {
            double counted = Math.min(count, full);
            products += counted * counted / 2;
        }
        return products;
    }

    /** The products of some runs. One thread uses it at a time. */
    private static final class Sum {
        private final @Nullable Tile gram;
        private final boolean byStrips;
        private final Arena arena;
        private @Nullable OuterSum ofFull;
        private @Nullable SparseScatter ofRest;

        /** Given the {@code gram} matrix, it adds full columns to that at once. */
        Sum(@Nullable Tile gram, boolean byStrips, Arena arena) {
            this.gram = gram;
            this.byStrips = byStrips;
            this.arena = arena;
        }

        void add(SparseColumns.Sorted run) {
            SparseRows columns = run.columns();
            int size = columns.columns();
            if (run.firstFull() > 0) {
                ofRest = ofRest == null ? new SparseScatter(new double[size], columns, byStrips) : ofRest;
                ofRest.add(new WeightedRows(columns, null), run.firstFull());
            }
            double[] column = new double[size];
            for (int j = run.firstFull(); j < columns.rows(); j++) {
                ofFull = ofFull == null ? new OuterSum(gram == null ? arena.tile(size, size) : gram, arena) : ofFull;
                columns.copyRow(j, column);
                ofFull.next(1).write(0, column);
            }
        }

        void finish() {
            if (ofFull != null) {
                ofFull.total();
            }
        }

        void addTo(Tile total, Lanes lanes) {
            if (ofFull != null && gram == null) {
                Triangles.add(total, ofFull.total());
            }
            if (ofRest != null) {
                ofRest.addTo(total, lanes);
            }
        }
    }
}
