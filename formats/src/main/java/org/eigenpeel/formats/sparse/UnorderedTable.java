package org.eigenpeel.formats.sparse;

import java.io.IOException;
import java.util.Locale;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.Share;

/** A matrix whose entries come in any order, so that each pass first sorts them. */
record UnorderedTable(String name, Shape shape, Entries entries) implements Table {

    interface Entries {
        void addAllTo(EntrySorter sorter) throws IOException;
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

    @Override
    public BlockReader read(Share share) {
        EntrySorter sorter = new EntrySorter();
        try {
            entries.addAllTo(sorter);
            sorter.finish();
            return new SortedReader(name, shape, sorter) {
                @Override
                protected void release() throws IOException {
                    super.release();
                    sorter.close();
                }
            };
        } catch (IOException e) {
            sorter.close();
            throw Faults.unreadable(name, e);
        } catch (RuntimeException e) {
            sorter.close();
            throw e;
        }
    }
}
