package org.eigenpeel.formats;

import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.ColumnReader;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.Missing;
import org.jspecify.annotations.Nullable;

/**
 * A table without its {@link SummaryRows}. It may be read by columns only if nothing stands out in a few of them, since such a
 * pass could neither leave a row out nor tell of it.
 */
final class ScreenedColumns extends ForwardingTable {
    /** A narrower table gains little from being read by columns. */
    private static final int LEAST_WIDE_COLUMNS = 5000;

    private final Table samples;
    private final boolean byNumbersAlone;
    private @Nullable Boolean plain;

    ScreenedColumns(Table samples, boolean byNumbersAlone) {
        super(new SummaryRows(samples, byNumbersAlone));
        this.samples = samples;
        this.byNumbersAlone = byNumbersAlone;
    }

    @Override
    public synchronized @Nullable ColumnReader byColumns() {
        if (shape().columns() <= Math.max(LEAST_WIDE_COLUMNS, shape().rows())
                || !(samples.byColumns() instanceof LabelledColumnReader columns && columns.transposed())) {
            return null;
        }
        if (plain == null) {
            plain = isPlain(new FewColumns(samples, columns, SummaryRows.probeCount(samples), SummaryRows.PROBE_RUN));
        }
        return plain ? columns : null;
    }

    /** The few columns are those from which the probes would be chosen. */
    private boolean isPlain(FewColumns few) {
        Table checked = new OddValues(new CheckedTable(new SummaryRows(few, byNumbersAlone), Missing.MEAN));
        try (BlockReader reader = checked.read(Share.WHOLE)) {
            Cells.count(reader);
            return reader.notices().isEmpty();
        } catch (BadInputException foundAgainByRows) {
            return false;
        }
    }
}
