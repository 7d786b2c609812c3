package org.eigenpeel.formats.sheet;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.columns.CellRange;
import org.eigenpeel.formats.columns.Grid;
import org.eigenpeel.formats.columns.Phrases;
import org.eigenpeel.formats.columns.Records;
import org.eigenpeel.formats.columns.Sample;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.ReadOptions;

/** One sheet of a workbook. */
final class SheetTable implements Table {
    private static final int SAMPLE_ROWS = 50;
    private static final int SAMPLE_CELLS = 50_000;

    /** A sheet has no delimiter. Its text may come from any locale, as a file with semicolons does. */
    private static final char NO_HINT = ';';

    private final Workbook workbook;
    private final ReadOptions options;
    private final String sheet;
    private final Grid grid;
    private final Shape shape;
    private final List<String> notices = new ArrayList<>();

    SheetTable(Workbook workbook, ReadOptions options) {
        this.workbook = workbook;
        this.options = options;
        String wanted = options.member();
        sheet = wanted != null ? workbook.find(wanted) : chooseSheet();
        try (SheetRecords records = workbook.records(sheet)) {
            Sample sample = new Sample(CellRange.apply(options, records), SAMPLE_ROWS, SAMPLE_CELLS, options);
            if (records.unsavedFormulas()) {
                notices.add(name() + " has formulas with no saved value, which count as missing."
                        + " Saving it from a spreadsheet program fills them in.");
            }
            Supplier<Records> again = sample.exhausted() ? null : this::records;
            grid = new Grid(name(), sample, NO_HINT, again, options);
            long guess = sample.exhausted() ? 0 : workbook.guessRows(sample.width());
            shape = grid.shape(Math.max(guess, grid.sampledRows()));
        }
        notices.addAll(grid.notices());
    }

    @Override
    public String name() {
        return workbook.name();
    }

    @Override
    public Shape shape() {
        return shape;
    }

    @Override
    public BlockReader read(Share share) {
        return grid.read(records(), grid.firstLine());
    }

    private Records records() {
        return CellRange.apply(options, workbook.records(sheet));
    }

    @Override
    public boolean hasLines() {
        return true;
    }

    @Override
    public String columnName(int column) {
        return grid.columnName(column);
    }

    @Override
    public List<String> notices() {
        return List.copyOf(notices);
    }

    @Override
    public List<String> labelNames() {
        return grid.labelNames();
    }

    /** The first visible sheet that holds a table of numbers, which passes over covers and notes. */
    private String chooseSheet() {
        List<String> visible = workbook.visibleSheets();
        if (visible.isEmpty()) {
            throw new BadInputException(name() + " has no visible sheet. Name a hidden one with --sheet.");
        }
        if (visible.size() == 1) {
            return visible.get(0);
        }
        String chosen = visible.stream().filter(this::hasNumbers).findFirst().orElse(visible.get(0));
        List<String> others = visible.stream()
                .filter(other -> !other.equals(chosen))
                .map(Faults::quoted)
                .toList();
        notices.add(name() + ": read sheet " + Faults.quoted(chosen) + ". Pass --sheet for another: "
                + Phrases.list(others, 10) + ".");
        return chosen;
    }

    private boolean hasNumbers(String candidate) {
        try (Records records = workbook.records(candidate)) {
            return new Sample(records, SAMPLE_ROWS, 0, options).rowsWithNumbers() > 1;
        }
    }
}
