package org.eigenpeel.formats.source;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.eigenpeel.formats.columns.Phrases;

/** 10x Genomics mixes genes with antibodies and guides, whose counts are on other scales. Only genes are used. */
public final class FeatureTypes {
    private static final String GENES = "Gene Expression";

    private FeatureTypes() {}

    /** The features to use, which are all of them when none is a gene. */
    public static int[] used(String table, int features, List<String> types, List<String> notices) {
        boolean genes = types.contains(GENES);
        int[] used = IntStream.range(0, features)
                .filter(j -> !genes || types.get(j).equals(GENES))
                .toArray();
        if (used.length < features) {
            List<String> others = types.stream()
                    .distinct()
                    .filter(type -> !type.equals(GENES))
                    .map(Faults::quoted)
                    .toList();
            notices.add(table + ": only genes are used, and not the " + (features - used.length) + " features of type "
                    + Phrases.list(others, 5) + ".");
        }
        return used;
    }

    /** Each feature's place among those in use, or -1. */
    public static int[] places(int[] used, int features) {
        int[] places = new int[features];
        Arrays.fill(places, -1);
        for (int i = 0; i < used.length; i++) {
            places[used[i]] = i;
        }
        return places;
    }
}
