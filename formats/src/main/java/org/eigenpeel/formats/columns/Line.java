package org.eigenpeel.formats.columns;

import java.util.List;
import java.util.function.Predicate;

/** A record of the sample, and the line or row on which it starts. */
record Line(long number, List<Cell> cells) {

    int width() {
        return cells.size();
    }

    Cell cell(int column) {
        return column < cells.size() ? cells.get(column) : Cell.BLANK;
    }

    /** The width without the empty cells at the end. */
    int extent() {
        int extent = cells.size();
        while (extent > 0 && cells.get(extent - 1).isBlank()) {
            extent--;
        }
        return extent;
    }

    int count(Predicate<Cell> test) {
        int count = 0;
        for (Cell cell : cells) {
            count += test.test(cell) ? 1 : 0;
        }
        return count;
    }

    int count(int[] columns, Predicate<Cell> test) {
        int count = 0;
        for (int column : columns) {
            count += test.test(cell(column)) ? 1 : 0;
        }
        return count;
    }

    /** The first cells, for a message. */
    String preview() {
        return Phrases.quoted(cells.stream().map(Cell::text).toList());
    }

    boolean hasNumber() {
        return count(Cell::isNumber) > 0;
    }

    /** Whether it starts with '#'. It may still be a row whose first cell is a word such as #ff0000. */
    boolean looksLikeComment() {
        Cell first = cell(0);
        return first.isWord() && !first.quoted() && startsComment(first.text());
    }

    /** A spreadsheet's errors, such as #DIV/0! and #NAME?, start the same way but are cells. */
    static boolean startsComment(String cell) {
        return cell.startsWith("#") && !cell.matches("#[A-Z/0]+[!?]");
    }
}
