package org.eigenpeel.formats.columns;

import java.util.List;

/** Pieces of messages, kept short whatever the file holds. */
public final class Phrases {
    private Phrases() {}

    /** The first {@code most} items, and how many more there are. */
    public static String list(List<String> items, int most) {
        return String.join(", ", items.subList(0, Math.min(most, items.size())))
                + (items.size() > most ? " and " + (items.size() - most) + " more" : "");
    }

    static String count(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }
}
