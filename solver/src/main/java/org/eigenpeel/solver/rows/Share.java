package org.eigenpeel.solver.rows;

/** Part {@code index} of {@code count}, from 0. The parts together hold every row once, and any of them may be empty. */
public record Share(int index, int count) {
    public static final Share WHOLE = new Share(0, 1);

    /** Where this part starts when {@code total} rows or bytes are cut evenly. */
    public long from(long total) {
        return cut(total, index);
    }

    public long to(long total) {
        return cut(total, index + 1);
    }

    private long cut(long total, int part) {
        return total / count * part + total % count * part / count;
    }
}
