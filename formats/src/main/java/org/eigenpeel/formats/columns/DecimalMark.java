package org.eigenpeel.formats.columns;

import java.util.List;

/**
 * A table's decimal mark, as far as it is known.
 *
 * @param mark {@link Numerals#NONE} until a cell shows it
 * @param pointLikely whether 1.234 may be taken for a decimal without further evidence, as between commas
 */
record DecimalMark(char mark, boolean pointLikely) {

    /** Lets the numbers in the given columns vote. Cells that lose are refused when they are read. */
    static DecimalMark find(Sample sample, List<Line> rows, int[] columns, char delimiter, List<String> notices) {
        int points = 0;
        int commas = 0;
        Line doubtfulRow = null;
        Cell doubtful = Cell.BLANK;
        boolean wholeOrComma = false;
        for (Line row : rows) {
            for (int column : columns) {
                Cell cell = row.cell(column);
                if (cell.doubtful() && doubtfulRow == null) {
                    doubtfulRow = row;
                    doubtful = cell;
                }
                points += !cell.doubtful() && cell.mark() == '.' ? 1 : 0;
                commas += !cell.doubtful() && cell.mark() == ',' ? 1 : 0;
                wholeOrComma |= cell.isNumber() && cell.mark() != '.';
            }
        }
        boolean pointLikely = delimiter == ',';
        if (points + commas > 0) {
            return new DecimalMark(points >= commas ? '.' : ',', pointLikely);
        }
        // Three decimals in every cell is how programs print. Thousands would leave some small numbers bare.
        if (doubtfulRow != null && !wholeOrComma && !pointLikely && delimiter != ';') {
            notices.add(sample.locate(doubtfulRow) + ": read " + doubtful.text()
                    + " as a decimal. Pass --decimal ',' if the point sets off thousands.");
            return new DecimalMark('.', true);
        }
        return new DecimalMark(Numerals.NONE, pointLikely);
    }
}
