package org.eigenpeel.report;

import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.Table;
import org.eigenpeel.scores.Columns;
import org.eigenpeel.scores.Projection;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.Share;
import org.jspecify.annotations.Nullable;

/** The scores and labels of a bounded number of rows, with a sentence that says which rows they are. */
final class ScoreSample {
    private static final int COMPONENTS = 4;
    private static final int MOST_LABELS = 4;
    private static final int MOST_ROWS = 2000;
    private static final int FEWEST_ROWS = 32;
    private static final int MOST_CELLS = 600_000;
    private static final int PLACES = 16;
    private static final int COARSE_PLACES = 4;

    private final Table table;
    private final Projection projection;
    private final UnaryOperator<RowBlock> arrangement;
    private final int components;
    private final int wanted;
    private final int chosenLabel;
    private final List<Integer> labelColumns = new ArrayList<>();
    private final List<double[]> points = new ArrayList<>();
    private final List<List<String>> labels = new ArrayList<>();

    private ScoreSample(Solution solution, Table table) {
        this.table = table;
        components = Math.min(COMPONENTS, solution.components().length);
        projection = new Projection(solution, false, components);
        arrangement = Columns.ofRows(solution).arrangement(table);
        Shape shape = table.shape();
        long cellsPerRow = shape.sparse() ? shape.bytes() / 12 / Math.max(1, shape.rows()) : shape.columns();
        wanted = (int) Math.max(FEWEST_ROWS, Math.min(MOST_ROWS, MOST_CELLS / Math.max(1, cellsPerRow)));
        List<String> names = table.labelNames();
        String asked = solution.readOptions().label();
        int chosen = asked == null ? -1 : names.indexOf(asked);
        for (int column = 0; column < names.size(); column++) {
            chosen = chosen < 0 && names.get(column).equalsIgnoreCase(asked) ? column : chosen;
            if (column < MOST_LABELS || column == chosen) {
                labelColumns.add(column);
            }
        }
        chosenLabel = labelColumns.indexOf(chosen);
    }

    static Map<String, Object> of(Solution solution, @Nullable Table table) {
        if (solution.settings().matrix()) {
            return none("A matrix has no rows to score.");
        }
        if (table == null || table.onePass()) {
            return none(
                    "The rows were not at hand to read again, as with a pipe or a file on a cluster. Use transform to score them.");
        }
        try {
            return new ScoreSample(solution, table).collect(solution.rows());
        } catch (BadInputException | UncheckedIOException unreadable) {
            // The model is worth saving even if its input has since gone.
            return none("The rows could not be read again: " + unreadable.getMessage());
        }
    }

    private static Map<String, Object> none(String why) {
        return Map.of("description", why, "points", List.of(), "labels", List.of(), "chosenLabel", -1);
    }

    private Map<String, Object> collect(long rowsUsed) {
        // A stream's count includes its repeated passes, or only the rows that it got to.
        long rows =
                Math.max(1, table.shape().rows() > 0 ? Math.max(table.shape().rows(), rowsUsed) : rowsUsed);
        String description;
        if (table.splittable() && rows > 2L * wanted && spread(rows)) {
            description = points.size() + " rows, from places spread over the input.";
        } else {
            // A little more than is wanted is better than a cut that misses the last class of a sorted file.
            boolean all = take(Share.WHOLE, rowsUsed <= 2L * wanted ? 2 * wanted + 1 : wanted);
            description = all
                    ? "All " + points.size() + " rows."
                    : "The first " + points.size()
                            + " rows, since this input cannot be read from the middle. If it is sorted, they are not typical.";
        }
        List<Map<String, Object>> columns = new ArrayList<>();
        for (int column : labelColumns) {
            List<String> values = new ArrayList<>();
            for (List<String> row : labels) {
                values.add(Report.shortened(row.get(column), 80));
            }
            columns.add(Map.of("name", Report.shortened(table.labelNames().get(column), 80), "values", values));
        }
        return Map.of("description", description, "points", points, "labels", columns, "chosenLabel", chosenLabel);
    }

    /**
     * Reads shares so thin that they hold little more than is taken from them. A format that can only be cut coarsely
     * leaves most of those empty, and is asked for a few thick ones.
     */
    private boolean spread(long rows) {
        int thickness = (int) Math.max(1, Math.min(Integer.MAX_VALUE / PLACES, rows / wanted));
        return takeShares(PLACES, thickness) || takeShares(COARSE_PLACES, 1);
    }

    private boolean takeShares(int places, int thickness) {
        int found = 0;
        try {
            for (int place = 0; place < places; place++) {
                int before = points.size();
                take(new Share(place * thickness + thickness / 2, places * thickness), wanted / places);
                found += points.size() > before ? 1 : 0;
            }
        } catch (BadInputException cutInsideCell) {
            found = 0;
        }
        if (2 * found <= places) {
            points.clear();
            labels.clear();
        }
        return !points.isEmpty();
    }

    /** Adds the first {@code most} rows of a share, and says whether it had fewer. */
    private boolean take(Share share, int most) {
        try (BlockReader reader = table.read(share)) {
            for (int left = most; left > 0; ) {
                RowBlock block = reader.next();
                if (block == null) {
                    return true;
                }
                int count = Math.min(left, block.rows());
                double[] scores = projection.scores(arrangement.apply(block.slice(0, count)));
                for (int row = 0; row < count; row++) {
                    points.add(Arrays.copyOfRange(scores, row * components, (row + 1) * components));
                    labels.add(reader.labels(row));
                }
                left -= count;
            }
        }
        return false;
    }
}
