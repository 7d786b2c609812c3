package org.eigenpeel.formats.columns;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eigenpeel.formats.columns.Column.Content;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.settings.ReadOptions;

/** Which columns of a table are used and which are set aside, from what they hold and from the options. */
public final class Selection {
    private static final int MOST_LISTED = 12;
    /** Ids and dates stand among the first or the last columns of a wide table. */
    private static final int OUTER_COLUMNS = 32;

    private static final int FEWEST_COUNTED_ROWS = 5;

    private final String table;
    private final List<Column> columns;
    private final boolean headed;
    private final ColumnNames names;
    private final boolean chosenByName;
    private final BitSet declined = new BitSet();
    private final boolean transposed;
    /** The columns up to here have no name, and so are the levels of an index. */
    private final int indexEnd;

    private final int weights;
    private final int[] used;
    private final int[] aside;
    private final List<String> notices = new ArrayList<>();

    /**
     * Throws when the options name a column that is not there, or when no column is left to use. Under {@code
     * --transpose}, a name that matches no column is skipped, as it may be a feature's. A column of weights comes last
     * among those in use.
     */
    public Selection(String table, List<Column> columns, boolean headed, ReadOptions options) {
        this.table = table;
        this.columns = columns;
        this.headed = headed;
        Integer headerRows = options.headerRows();
        this.names = new ColumnNames(
                table, columns.stream().map(Column::name).toList(), headed, headerRows != null && headerRows > 1);
        this.transposed = options.transpose();
        this.indexEnd = headed ? unnamedColumns() : 0;
        int[] asked = find(options.columns());
        this.chosenByName = asked.length > 0;
        Arrays.stream(find(options.exclude())).forEach(declined::set);
        Arrays.stream(find(Stream.ofNullable(options.label()).toList())).forEach(declined::set);
        String weighting = options.weights();
        this.weights = weighting != null && (!headed || names.has(weighting)) ? names.find(List.of(weighting))[0] : -1;
        IntStream candidates = chosenByName
                ? Arrays.stream(asked)
                : IntStream.range(0, columns.size()).filter(j -> content(j) == Content.NUMBERS);
        used = IntStream.concat(
                        candidates.filter(j -> !declined.get(j) && j != weights),
                        weights < 0 ? IntStream.empty() : IntStream.of(weights))
                .toArray();
        BitSet inUse = new BitSet();
        for (int column : used) {
            if (inUse.get(column)) {
                throw new BadInputException("--columns names " + names.mention(column) + " twice. Give it once.");
            }
            inUse.set(column);
        }
        aside = IntStream.range(0, columns.size())
                .filter(j -> !inUse.get(j) && (declined.get(j) || !isPadding(j)))
                .toArray();
        requireSomeUsed();
        report();
    }

    private int[] find(List<String> wanted) {
        return names.find(transposed ? wanted.stream().filter(names::has).toList() : wanted);
    }

    /** With no name at all in the header, only its first column can be an index. */
    private int unnamedColumns() {
        int count = 0;
        while (count < columns.size() && isUnnamed(count)) {
            count++;
        }
        return count < columns.size() ? count : 1;
    }

    private boolean isUnnamed(int column) {
        String name = columns.get(column).name();
        return name.isEmpty()
                || (name.startsWith("Unnamed: ") && name.matches("Unnamed: \\d+(\\.\\d+)?(_level_\\d.*)?"));
    }

    /** The places in the file of the columns in use, in the order in which blocks hold them. */
    public int[] used() {
        return used.clone();
    }

    /** The places in the file of the columns that are carried along as text. */
    public int[] aside() {
        return aside.clone();
    }

    /** Empty when the file names no columns. */
    public List<String> usedNames() {
        return headed ? Arrays.stream(used).mapToObj(names::name).toList() : List.of();
    }

    public List<String> asideNames() {
        return Arrays.stream(aside).mapToObj(this::asideName).toList();
    }

    public List<String> notices() {
        return List.copyOf(notices);
    }

    /** The column in a sentence. */
    public String mention(int column) {
        return names.mention(column);
    }

    /** What an option calls the column at a place in {@link #used}. */
    public String usedName(int place) {
        return names.argument(used[place]);
    }

    /** The option that leaves the column out. */
    public String exclusion(int column) {
        return "--exclude " + names.argument(column);
    }

    /** Warns of columns that count the rows, or hold ids or dates. {@code valuesOf} gives the first values at a place in {@link #used}. */
    public void warnOfCounters(IntFunction<double[]> valuesOf) {
        List<String> suspects = new ArrayList<>();
        List<String> described = new ArrayList<>();
        for (int i = 0; i < used.length && !chosenByName && suspects.size() < MOST_LISTED; i++) {
            if (used[i] != weights && (i < OUTER_COLUMNS || i >= used.length - OUTER_COLUMNS)) {
                double[] values = valuesOf.apply(i);
                String name = columns.get(used[i]).name();
                String kind = NonMeasurements.kind(name, values, transposed);
                kind = kind == null && countsRows(values) ? "row numbers" : kind;
                // Under --transpose, such a column becomes the features' names.
                if (kind != null && !(transposed && NameHints.namesRows(name))) {
                    suspects.add(names.argument(used[i]));
                    described.add(names.mention(used[i]) + " seems to hold " + kind);
                }
            }
        }
        if (!suspects.isEmpty()) {
            notices.add(
                    table + ": " + String.join(", and ", described) + ". Pass --exclude " + String.join(",", suspects)
                            + (suspects.size() == 1 ? " if it is no measurement." : " if they are no measurements."));
        }
    }

    /** Whether the column was left out only for what the first rows hold, which later rows may prove wrong. */
    boolean leftOutOnTrust(int column) {
        Content content = content(column);
        return !chosenByName
                && column != weights
                && !declined.get(column)
                && content != Content.NUMBERS
                && content != Content.INDEX;
    }

    private static boolean countsRows(double[] values) {
        return values.length >= FEWEST_COUNTED_ROWS
                && IntStream.range(0, values.length).allMatch(i -> values[i] == Math.rint(values[0]) + i);
    }

    private Content content(int column) {
        String name = columns.get(column).name();
        boolean index = column < indexEnd
                || (name.startsWith("Unnamed: 0") && name.matches("Unnamed: 0(\\.\\d+)?"))
                || name.startsWith("__index_level_");
        return index && !isPadding(column) ? Content.INDEX : columns.get(column).content();
    }

    /** An empty column without a name, such as a trailing separator leaves. */
    private boolean isPadding(int column) {
        return columns.get(column).name().isEmpty() && columns.get(column).content() == Content.EMPTY;
    }

    private String asideName(int column) {
        boolean unnamedIndex =
                content(column) == Content.INDEX && columns.get(column).name().isEmpty();
        return unnamedIndex
                        && IntStream.range(0, column).allMatch(this::isPadding)
                        && columns.stream().noneMatch(other -> other.name().equalsIgnoreCase("index"))
                ? "index"
                : names.name(column);
    }

    private List<String> notNumeric() {
        return IntStream.range(0, columns.size())
                .filter(j -> !declined.get(j) && content(j) != Content.NUMBERS && !(headed && isPadding(j)))
                .mapToObj(j -> (columns.get(j).name().isEmpty() ? names.name(j) : names.argument(j)) + " ("
                        + content(j).description() + ")")
                .toList();
    }

    private void requireSomeUsed() {
        if (used.length == (weights < 0 ? 0 : 1)) {
            List<String> found = notNumeric();
            throw new BadInputException(table + " has no numeric column"
                    + (weights >= 0
                            ? " beside the weights"
                            : declined.isEmpty() ? "" : " left after --exclude and --label")
                    + (found.isEmpty() ? "." : ", only " + Phrases.list(found, MOST_LISTED) + "."));
        }
    }

    private void report() {
        List<String> found = notNumeric();
        if (!chosenByName && !found.isEmpty()) {
            notices.add(table + ": set aside " + Phrases.list(found, MOST_LISTED) + ".");
        }
        if (!names.renamed().isEmpty()) {
            notices.add(table + ": some columns share a name, so the later ones are called "
                    + Phrases.list(names.renamed(), MOST_LISTED) + ".");
        }
    }
}
