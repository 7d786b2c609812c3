package org.eigenpeel.formats.columns;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.eigenpeel.formats.columns.Column.Content;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.settings.ReadOptions;

/** Which columns of a table are used and which are set aside, from what they hold and from the options. */
public final class Selection {
    private static final int MOST_LISTED = 12;
    private static final int FEWEST_COUNTED_ROWS = 5;

    private final String table;
    private final List<Column> columns;
    private final boolean headed;
    private final ColumnNames names;
    private final boolean chosenByName;
    private final BitSet declined = new BitSet();
    private final int firstFilled;
    private final int[] used;
    private final int[] aside;
    private final List<String> notices = new ArrayList<>();

    /** Throws when the options name a column that is not there, or when no column is left to use. */
    public Selection(String table, List<Column> columns, boolean headed, ReadOptions options) {
        this.table = table;
        this.columns = columns;
        this.headed = headed;
        this.names = new ColumnNames(table, columns, headed);
        this.chosenByName = !options.columns().isEmpty();
        this.firstFilled = IntStream.range(0, columns.size())
                .filter(j -> !isPadding(j))
                .findFirst()
                .orElse(0);
        int[] asked = names.find(options.columns());
        Arrays.stream(names.find(options.exclude())).forEach(declined::set);
        String label = options.label();
        if (label != null) {
            declined.set(names.find(List.of(label))[0]);
        }
        IntStream candidates = chosenByName
                ? Arrays.stream(asked)
                : IntStream.range(0, columns.size()).filter(j -> content(j) == Content.NUMBERS);
        used = candidates.filter(j -> !declined.get(j)).toArray();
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

    /** The option that leaves the column out. */
    public String exclusion(int column) {
        return "--exclude " + names.argument(column);
    }

    /** Warns of columns that go up by one in each of the first rows. {@code valuesOf} takes a place in {@link #used}. */
    public void warnOfCounters(IntFunction<double[]> valuesOf) {
        List<String> counters = IntStream.range(0, used.length)
                .filter(i -> !chosenByName && countsRows(valuesOf.apply(i)))
                .mapToObj(i -> names.argument(used[i]))
                .toList();
        if (!counters.isEmpty()) {
            notices.add(table + ": " + (counters.size() == 1 ? "column " : "columns ")
                    + Phrases.list(counters, MOST_LISTED) + (counters.size() == 1 ? " seems" : " seem")
                    + " only to count the rows. Pass --exclude " + counters.get(0) + " if it is no measurement.");
        }
    }

    /** Whether the column was left out only for what the first rows hold, which later rows may prove wrong. */
    boolean leftOutOnTrust(int column) {
        Content content = content(column);
        return !chosenByName && !declined.get(column) && content != Content.NUMBERS && content != Content.INDEX;
    }

    private static boolean countsRows(double[] values) {
        return values.length >= FEWEST_COUNTED_ROWS
                && IntStream.range(0, values.length).allMatch(i -> values[i] == Math.rint(values[0]) + i);
    }

    private Content content(int column) {
        String name = columns.get(column).name();
        boolean index = (headed && column == firstFilled && name.isEmpty())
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
        return unnamedIndex && columns.stream().noneMatch(other -> other.name().equalsIgnoreCase("index"))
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
        if (used.length == 0) {
            List<String> found = notNumeric();
            throw new BadInputException(table + " has no numeric column"
                    + (declined.isEmpty() ? "" : " left after --exclude and --label")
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
