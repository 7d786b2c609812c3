package org.eigenpeel.scores;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.Tables;
import org.eigenpeel.formats.columns.Phrases;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.rows.RowBlock;

/**
 * The columns that a transform needs from its input.
 *
 * @param names empty when they go by position
 * @param unit what the model calls them: "columns" or "components"
 */
public record NeededColumns(List<String> names, int count, String unit) {

    public static NeededColumns ofRows(Solution model) {
        return new NeededColumns(model.columnNames(), model.columns(), "columns");
    }

    static NeededColumns ofScores(Solution model) {
        int count = model.components().length;
        return new NeededColumns(numbered("PC", count), count, "components");
    }

    static List<String> numbered(String prefix, int count) {
        return IntStream.rangeClosed(1, count)
                .mapToObj(number -> prefix + number)
                .toList();
    }

    /** What puts a table's blocks in this order. */
    public UnaryOperator<RowBlock> arrangement(Table table) {
        if (count == table.shape().columns() && names.equals(table.shape().columnNames())) {
            return block -> block;
        }
        int[] places = places(table);
        boolean same =
                count == table.shape().columns() && IntStream.range(0, count).allMatch(j -> places[j] == j);
        return same ? block -> block : Tables.picker(table.shape(), places);
    }

    /** Where a table has each column: by name when both sides have names. Throws if the table does not fit. */
    int[] places(Table table) {
        List<String> found = table.shape().columnNames();
        if (names.isEmpty() || found.isEmpty() || found.equals(names)) {
            if (table.shape().columns() != count) {
                throw new BadInputException(
                        table.name() + " has " + table.shape().columns()
                                + " numeric column(s), but the model has " + count + " " + unit
                                + "; choose them with --columns or --exclude, or check that this is the right file");
            }
            return IntStream.range(0, count).toArray();
        }
        refuseAbsent(table);
        Map<String, Integer> places = new HashMap<>();
        Map<String, Integer> anyCase = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (int j = 0; j < found.size(); j++) {
            places.merge(found.get(j), j, (first, again) -> -1);
            anyCase.merge(found.get(j), j, (first, again) -> -1);
        }
        Set<Integer> seen = new HashSet<>();
        int[] source = new int[count];
        for (int j = 0; j < count; j++) {
            source[j] = places.getOrDefault(names.get(j), anyCase.getOrDefault(names.get(j), -1));
            if (source[j] < 0 || !seen.add(source[j])) {
                throw new BadInputException(table.name() + ": the name '" + names.get(j)
                        + "' does not stand for exactly one column of numbers; give the columns the model's order");
            }
        }
        return source;
    }

    /** Lists the needed names that a table with a header has neither among its numbers nor among its labels. */
    void refuseAbsent(Table table) {
        Set<String> present = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        present.addAll(table.shape().columnNames());
        present.addAll(table.labelNames());
        List<String> absent =
                names.stream().filter(name -> !present.contains(name)).toList();
        if (!absent.isEmpty()) {
            throw new BadInputException(table.name() + " lacks " + absent.size() + " of the model's " + count + " "
                    + unit + ": "
                    + Phrases.quoted(absent) + "; add them, or rename the columns that hold them");
        }
    }
}
