package org.eigenpeel.solver.rows;

import java.util.List;

/**
 * What is known of a table before its rows are read.
 *
 * @param rows the count that the file declares, a guess from its size, or 0 when there is nothing to guess from
 * @param columns the columns in use, exactly
 * @param bytes the memory that all its blocks would take together; a guess where {@code rows} is one
 * @param columnNames empty when the input names no columns
 * @param imageShape the shape of one row when rows are pictures, such as [28, 28] or [32, 32, 3]; otherwise empty
 */
public record Shape(
        long rows, int columns, boolean sparse, long bytes, List<String> columnNames, List<Integer> imageShape) {

    /** How messages refer to a column: by its name, or by its number from 1. */
    public String nameOf(int column) {
        return columnNames.isEmpty() ? String.valueOf(column + 1) : "'" + columnNames.get(column) + "'";
    }
}
