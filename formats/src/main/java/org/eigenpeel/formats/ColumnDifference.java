package org.eigenpeel.formats;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.solver.rows.Shape;
import org.jspecify.annotations.Nullable;

/** Says how the columns of one part differ from those of the first. */
final class ColumnDifference {
    private static final int MOST_SHOWN = 10;

    private ColumnDifference() {}

    /** The end of a sentence about the part, or null if there is no difference. */
    static @Nullable String of(Shape part, Shape first) {
        List<String> names = part.columnNames();
        List<String> expected = first.columnNames();
        if (part.sparse() != first.sparse()) {
            return part.sparse() ? "is sparse, not dense" : "is dense, not sparse";
        }
        if (names.isEmpty() != expected.isEmpty()) {
            return names.isEmpty() ? "has no column names" : "has column names where the first has none";
        }
        if (!names.equals(expected)) {
            String lacks = listed("lacks", expected, names);
            String adds = listed("adds", names, expected);
            return lacks.isEmpty() && adds.isEmpty()
                    ? "has its columns in another order"
                    : lacks + (lacks.isEmpty() || adds.isEmpty() ? "" : " and ") + adds;
        }
        if (part.columns() != first.columns()) {
            return "has " + part.columns() + " columns, not " + first.columns();
        }
        List<Integer> image = part.imageShape();
        return image.isEmpty() || first.imageShape().isEmpty() || image.equals(first.imageShape())
                ? null
                : "has rows of shape " + image + ", not " + first.imageShape();
    }

    private static String listed(String verb, List<String> these, List<String> butNot) {
        Set<String> others = new HashSet<>(butNot);
        List<String> only =
                these.stream().filter(name -> !others.contains(name)).toList();
        String shown = only.stream().limit(MOST_SHOWN).map(Faults::quoted).collect(Collectors.joining(", "));
        return only.isEmpty()
                ? ""
                : verb + " the numeric column" + (only.size() > 1 ? "s " : " ") + shown
                        + (only.size() > MOST_SHOWN ? " and " + (only.size() - MOST_SHOWN) + " more" : "");
    }
}
