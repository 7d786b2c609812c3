package org.eigenpeel.formats.columns;

import java.util.List;
import org.eigenpeel.formats.source.Faults;

/** Pieces of messages, kept short whatever the file holds. */
public final class Phrases {
    private static final int MOST_QUOTED = 5;

    private Phrases() {}

    /** The first few names in quotes, and how many more there are. */
    public static String quoted(List<String> names) {
        return list(names.stream().limit(MOST_QUOTED).map(Faults::quoted).toList(), MOST_QUOTED)
                + (names.size() > MOST_QUOTED ? " and " + (names.size() - MOST_QUOTED) + " more" : "");
    }

    /** A name as an option's value: in quotes for the shell, and again if it holds a comma. */
    public static String argument(String name) {
        String listed = name.contains(",") ? '"' + name.replace("\"", "\"\"") + '"' : name;
        return name.length() > 200
                ? Faults.quoted(name)
                : "'" + listed.replaceAll("\\p{C}", "?").replace("'", "'\\''") + "'";
    }

    /** The first {@code most} items, and how many more there are. */
    public static String list(List<String> items, int most) {
        return String.join(", ", items.subList(0, Math.min(most, items.size())))
                + (items.size() > most ? " and " + (items.size() - most) + " more" : "");
    }

    public static String count(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }
}
