package org.eigenpeel.formats.columns;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.solver.BadInputException;

/** The columns' names made distinct, and found again from what a user types. */
public final class ColumnNames {
    private static final int MOST_LISTED = 8;

    private final String table;
    private final boolean headed;
    private final List<String> names = new ArrayList<>();
    private final Map<String, Integer> exact = new HashMap<>();
    private final List<String> renamed = new ArrayList<>();

    private final Map<String, List<Integer>> folded = new HashMap<>();
    private final boolean joined;

    /** The columns of a table that names them all. */
    public ColumnNames(String table, List<String> names) {
        this(table, names, true, false);
    }

    /** {@code joined} names come from several header lines, and can also be found by their first words. */
    ColumnNames(String table, List<String> asWritten, boolean headed, boolean joined) {
        this.table = table;
        this.headed = headed;
        this.joined = joined;
        List<String> given = asWritten.stream().map(ColumnNames::tidy).toList();
        Set<String> taken = new HashSet<>(given);
        Map<String, Integer> copies = new HashMap<>();
        for (String written : given) {
            String base = written.isEmpty() ? "column " + (names.size() + 1) : written;
            String name = base;
            while (exact.containsKey(name) || (!name.equals(written) && taken.contains(name))) {
                name = base + " (" + (copies.merge(base, 1, Integer::sum) + 1) + ")";
            }
            if (!name.equals(base)) {
                renamed.add(Faults.quoted(name));
            }
            exact.put(name, names.size());
            names.add(name);
        }
    }

    String name(int column) {
        return names.get(column);
    }

    /** The column in a sentence: "column 'mass'" or "column 3". */
    String mention(int column) {
        return "column " + (headed ? Faults.quoted(names.get(column)) : String.valueOf(column + 1));
    }

    /** The column as the value of an option. */
    String argument(int column) {
        return headed ? Phrases.argument(names.get(column)) : String.valueOf(column + 1);
    }

    List<String> renamed() {
        return renamed;
    }

    /** The places of the wanted columns, in their order: by exact name, in any letter case, or by number if unnamed. */
    public int[] find(List<String> wanted) {
        int[] places = new int[wanted.size()];
        List<String> unknown = new ArrayList<>();
        for (int i = 0; i < places.length; i++) {
            String name = tidy(wanted.get(i));
            List<Integer> matches = matches(name);
            if (matches.size() > 1) {
                throw new BadInputException(table + ": " + Faults.quoted(name) + " could be " + argument(matches.get(0))
                        + " or " + argument(matches.get(1)) + ". Give the whole name, in its own letter case.");
            }
            if (matches.isEmpty()) {
                unknown.add(name);
            } else {
                places[i] = matches.get(0);
            }
        }
        if (!unknown.isEmpty()) {
            throw new BadInputException(table + " has no column" + (unknown.size() == 1 ? " " : "s ")
                    + Phrases.quoted(unknown) + ". " + choices());
        }
        return places;
    }

    public boolean has(String name) {
        return !matches(tidy(name)).isEmpty();
    }

    private List<Integer> matches(String name) {
        Integer place = exact.get(headed ? name : "column " + name);
        List<Integer> matches = place != null ? List.of(place) : inAnyCase(name);
        return matches.isEmpty() && joined
                ? IntStream.range(0, names.size())
                        .filter(j -> fold(names.get(j)).startsWith(fold(name) + " "))
                        .boxed()
                        .toList()
                : matches;
    }

    private List<Integer> inAnyCase(String name) {
        if (folded.isEmpty()) {
            for (int j = 0; j < names.size(); j++) {
                folded.computeIfAbsent(fold(names.get(j)), key -> new ArrayList<>())
                        .add(j);
            }
        }
        return folded.getOrDefault(fold(name), List.of());
    }

    private String choices() {
        return headed
                ? "Its columns are "
                        + Phrases.list(names.stream().map(Faults::quoted).toList(), MOST_LISTED) + "."
                : "It has no header, so its columns go by their numbers, 1 to " + names.size()
                        + ". Pass --header if its first row names them.";
    }

    private static String fold(String name) {
        return name.toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT);
    }

    /** Names that look the same are the same: accents composed, and each run of blanks one space. */
    private static String tidy(String name) {
        StringBuilder tidy = new StringBuilder(name.length());
        boolean gap = false;
        for (int i = 0; i < name.length(); i++) {
            char c = name.charAt(i);
            if (Character.isWhitespace(c) || Character.isSpaceChar(c) || c == 0xFEFF) {
                gap = !tidy.isEmpty();
            } else {
                tidy.append(gap ? " " : "").append(c);
                gap = false;
            }
        }
        return tidy.chars().allMatch(c -> c < 0x80) ? tidy.toString() : Normalizer.normalize(tidy, Normalizer.Form.NFC);
    }
}
