package org.eigenpeel.formats.source;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.Set;
import java.util.stream.Collectors;

/** Names packed into one string, since a million variants as separate strings would fill a small heap. */
public final class Names extends AbstractList<String> implements RandomAccess {
    private final StringBuilder text = new StringBuilder();
    private int[] ends = new int[16];
    private int size;

    public void append(String name) {
        if (size == ends.length) {
            ends = Arrays.copyOf(ends, 2 * size);
        }
        ends[size++] = text.append(name).length();
    }

    @Override
    public String get(int index) {
        return text.substring(Objects.checkIndex(index, size) == 0 ? 0 : ends[index - 1], ends[index]);
    }

    @Override
    public int size() {
        return size;
    }

    /** Columns are matched by name, so a name that comes again becomes NAME-1, NAME-2 and so on, as in scanpy. */
    public static List<String> distinct(List<String> names) {
        // Only names with equal hashes can be equal, so the others need no place in a map.
        int[] hashes = new int[names.size()];
        Arrays.setAll(hashes, i -> names.get(i).hashCode());
        BitSet seen = new BitSet();
        BitSet twice = new BitSet();
        int mask = (int) Math.min(1 << 30, 64L * Integer.highestOneBit(hashes.length + 1)) - 1;
        for (int hash : hashes) {
            (seen.get(hash & mask) ? twice : seen).set(hash & mask);
        }
        Map<String, Integer> uses = new HashMap<>();
        Set<String> taken = Set.of();
        Map<Integer, String> renamed = new HashMap<>();
        for (int i = 0; i < hashes.length; i++) {
            if (twice.get(hashes[i] & mask) && uses.putIfAbsent(names.get(i), 0) != null) {
                if (renamed.isEmpty()) {
                    taken = names.stream()
                            .filter(name -> name.contains("-"))
                            .collect(Collectors.toCollection(HashSet::new));
                }
                String unique;
                do {
                    unique = names.get(i) + "-" + uses.merge(names.get(i), 1, Integer::sum);
                } while (!taken.add(unique));
                renamed.put(i, unique);
            }
        }
        if (renamed.isEmpty()) {
            return names;
        }
        Names distinct = new Names();
        for (int i = 0; i < hashes.length; i++) {
            distinct.append(renamed.getOrDefault(i, names.get(i)));
        }
        return distinct;
    }
}
