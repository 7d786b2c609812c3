package org.eigenpeel.formats.columns;

import java.util.List;
import org.eigenpeel.solver.settings.ReadOptions;

/**
 * What stands above the rows of a table.
 *
 * @param names one for each column, empty where the header has none; no names at all when there is no header
 * @param rows the sample's rows of data
 * @param width the cells that a row must have; further ones must be empty
 * @param indexColumns how many columns, from the first, the header marks as the index
 * @param lines what {@code --header-rows} would have to be to end the header where it ends now
 */
record Heading(List<String> names, List<Line> rows, int width, int indexColumns, int lines, List<String> notices) {

    /** Finds the header, or goes by {@code options.header()}. */
    static Heading find(Sample sample, ReadOptions options) {
        return new HeadingSearch(sample, options).run();
    }
}
