package org.eigenpeel.solver.rounds;

import java.util.List;
import java.util.stream.IntStream;
import org.eigenpeel.solver.rows.Share;

/** A group's owners: {@code first} up to but not including {@code end}, from 0. */
public record OwnerRange(int first, int end) {
    public static List<OwnerRange> divide(int components, int groups) {
        int count = Math.min(components, groups);
        return IntStream.range(0, count)
                .mapToObj(group -> new Share(group, count))
                .map(share -> new OwnerRange((int) share.from(components), (int) share.to(components)))
                .toList();
    }

    /** This group's part of a list that has an item for each of the first so many owners. */
    public <T> List<T> of(List<T> items) {
        return List.copyOf(items.subList(Math.min(first, items.size()), Math.min(end, items.size())));
    }
}
