package org.eigenpeel.formats;

import java.util.List;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.ColumnReader;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.ReadOptions;
import org.jspecify.annotations.Nullable;

/** An opened input: its shape, and its rows a block at a time. Faults in it are thrown as {@link BadInputException}. */
public non-sealed interface Table extends Input, AutoCloseable {
    /** What messages call this input. */
    String name();

    Shape shape();

    /** Starts a pass over the rows, in order. Only a {@link #splittable} table takes a share other than the whole. */
    BlockReader read(Share share);

    /**
     * Whether a share can be read without reading the rest. A text table may still find that a cut fell inside a quoted
     * cell, and any table may meet a row that could be a total of the others. The reader then throws. After any fault
     * in a share, the caller must read the whole table, which also gives true line numbers.
     */
    default boolean splittable() {
        return false;
    }

    /** Whether the rows come from a pipe, so that there is only one pass. */
    default boolean onePass() {
        return false;
    }

    /** The given options plus whatever took a scan of the whole input to find, so that other nodes need not scan. */
    default ReadOptions settle(ReadOptions given) {
        return given;
    }

    /** What the user should hear about how the input was understood, such as the columns set aside. */
    default List<String> notices() {
        return List.of();
    }

    /** The names of the columns that were set aside, in the order of {@link BlockReader#labels}. */
    default List<String> labelNames() {
        return List.of();
    }

    /** What messages and {@code --exclude} call a column: its name in quotes, or its number in the file. */
    default String columnName(int column) {
        return shape().nameOf(column);
    }

    /** Whether {@code --range} and {@code --header-rows} apply, as they do to text tables and sheets. */
    default boolean hasLines() {
        return false;
    }

    /** Whether people may have added rows of totals or means, if its columns have names. */
    default boolean mayHaveSummaries() {
        return true;
    }

    /** The same cells read as a symmetric matrix: an empty triangle is mirrored, and no row is left out as a summary. */
    default Table asMatrix() {
        return this;
    }

    /** The same rows for a few short reads, without the search for odd values that each reader would begin with. */
    default Table forSampling() {
        return this;
    }

    /** A positive weight for each column's variance, or null when none were given. */
    default double @Nullable [] columnWeights() {
        return null;
    }

    /**
     * The same cells as {@link #read} gives, by columns and unchecked; null unless the format can read some columns
     * without the rest. A table that drops, weights or changes rows has none. One with labels gives a {@link
     * LabelledColumnReader}.
     */
    default @Nullable ColumnReader byColumns() {
        return null;
    }

    @Override
    default void close() {}
}
