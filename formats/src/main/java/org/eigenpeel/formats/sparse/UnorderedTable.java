package org.eigenpeel.formats.sparse;

import java.util.List;
import java.util.Locale;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.source.DescribedTable;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.Shape;

/** A matrix whose entries come in any order, so that the first pass sorts them. */
final class UnorderedTable {
    private UnorderedTable() {}

    static Table of(String name, Shape shape, SortedOnce.Entries entries) {
        SortedOnce rows = new SortedOnce(entries);
        return new DescribedTable(
                name,
                shape,
                List.of(),
                List.of(),
                false,
                share -> new SortedReader(name, shape, rows.sorted()),
                rows::close);
    }

    /** Refuses more rows than an entry's key can number. */
    static long checkedRows(String name, long rows) {
        if (rows > Integer.MAX_VALUE) {
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "%s declares %,d rows, but at most %,d can be held in this format. Split it into parts.",
                    name,
                    rows,
                    Integer.MAX_VALUE));
        }
        return rows;
    }
}
