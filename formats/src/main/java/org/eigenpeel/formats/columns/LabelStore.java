package org.eigenpeel.formats.columns;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The set-aside cells of one block, end to end, so that no string is made until one is asked for. */
final class LabelStore {
    private final int perRow;
    private final StringBuilder chars = new StringBuilder();
    private int[] ends = new int[64];
    private int count;

    LabelStore(int perRow) {
        this.perRow = perRow;
    }

    void add(char[] text, int from, int to) {
        if (count + 1 == ends.length) {
            ends = Arrays.copyOf(ends, 2 * ends.length);
        }
        chars.append(text, from, to - from);
        ends[++count] = chars.length();
    }

    /** Forgets all but the first {@code rows} rows. */
    void keep(int rows) {
        count = rows * perRow;
        chars.setLength(ends[count]);
    }

    /** The row that was added last. */
    List<String> last() {
        return perRow == 0 ? List.of() : row(count / perRow - 1);
    }

    List<String> row(int row) {
        List<String> labels = new ArrayList<>(perRow);
        for (int i = row * perRow; i < (row + 1) * perRow; i++) {
            labels.add(chars.substring(ends[i], ends[i + 1]).strip());
        }
        return labels;
    }
}
