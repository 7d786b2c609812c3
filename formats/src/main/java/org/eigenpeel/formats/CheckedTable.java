package org.eigenpeel.formats;

import java.util.BitSet;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.ColumnReader;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.Missing;
import org.jspecify.annotations.Nullable;

/** Applies {@code --missing}, and refuses infinities. */
final class CheckedTable extends ForwardingTable {
    private static final String CHOOSE_POLICY =
            "Use --missing drop to leave such rows out, or --missing mean to fill the gaps.";

    private final Missing missing;
    private final String advice;

    CheckedTable(Table inner, Missing missing) {
        this(inner, missing, CHOOSE_POLICY);
    }

    /** The {@code advice} follows the error for a missing cell. */
    CheckedTable(Table inner, Missing missing, String advice) {
        super(inner);
        this.missing = missing;
        this.advice = advice;
    }

    static BadInputException missingCell(String place, String column) {
        return missingCell(place, column, CHOOSE_POLICY);
    }

    private static BadInputException missingCell(String place, String column, String advice) {
        return new BadInputException(
                place + ", column " + column + ": the value is missing (empty, NA or NaN). " + advice);
    }

    @Override
    public @Nullable ColumnReader byColumns() {
        return inner.byColumns();
    }

    @Override
    public BlockReader read(Share share) {
        return new FilteringReader(inner.read(share)) {
            private long dropped;

            @Override
            BitSet rejected(RowBlock block) {
                BitSet gaps = new BitSet();
                Cells.forEachNotFinite(block, (row, column, value) -> {
                    if (Double.isInfinite(value)) {
                        throw new BadInputException(inner.locate(row) + ", column " + columnName(column)
                                + ": the value is infinite. Correct it, or leave the column out with --exclude.");
                    }
                    if (missing == Missing.ERROR) {
                        throw missingCell(inner.locate(row), columnName(column), advice);
                    }
                    if (missing == Missing.DROP) {
                        gaps.set(row);
                    }
                });
                dropped += gaps.cardinality();
                return gaps;
            }

            @Override
            public long droppedRows() {
                return dropped + inner.droppedRows();
            }
        };
    }
}
