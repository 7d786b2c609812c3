package org.eigenpeel.formats.sheet;

import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.eigenpeel.formats.columns.CellSink;
import org.eigenpeel.formats.columns.Records;
import org.eigenpeel.formats.source.Faults;
import org.jspecify.annotations.Nullable;

/** The rows of one sheet. Dates come out as text, and formulas as the values that were saved with them. */
final class SheetRecords implements Records {
    /** What a number format shows as it is: quoted text, escaped characters, padding, colours and conditions. */
    private static final Pattern LITERALS =
            Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[(?![hms]+\\])[^\\]]*\\]|(?i)general");

    private static final Pattern DATE_CODE = Pattern.compile("(?i)[ymdhs]");

    private static final int LAST_DAY = 2_958_465;

    private final Workbook workbook;
    private final ReadableWorkbook book;
    private final String sheet;
    private final Map<Integer, Boolean> dateFormats = new HashMap<>();
    private @Nullable Iterator<Row> rows;
    private boolean unsavedFormulas;

    SheetRecords(Workbook workbook, ReadableWorkbook book, String sheet) {
        this.workbook = workbook;
        this.book = book;
        this.sheet = sheet;
    }

    /** Whether some formula so far had no value saved with it. */
    boolean unsavedFormulas() {
        return unsavedFormulas;
    }

    @Override
    public boolean next(CellSink sink) {
        Row row = nextRow();
        if (row == null) {
            return false;
        }
        sink.begin(row.getRowNum());
        for (Cell cell : row) {
            BigDecimal number = cell == null ? null : number(cell);
            if (cell != null && number != null && !isDate(cell)) {
                sink.number(number.doubleValue(), cell.getRawValue());
            } else {
                String text = cell == null ? "" : number != null ? date(cell, number) : text(cell);
                // Quoted, so that a cell is never taken for a comment, as no spreadsheet would.
                sink.text(text.toCharArray(), 0, text.length(), !text.isBlank());
            }
        }
        return true;
    }

    @Override
    public String locate(long line) {
        return workbook.name() + ", sheet " + Faults.quoted(sheet) + ", row " + line;
    }

    @Override
    public boolean omitsEmptyCells() {
        return true;
    }

    @Override
    public void close() {
        try {
            book.close();
        } catch (IOException failure) {
            throw Faults.unreadable(workbook.name(), failure);
        }
    }

    private @Nullable Row nextRow() {
        try {
            if (rows == null) {
                rows = book.findSheet(sheet).orElseThrow().openStream().iterator();
            }
            return rows.hasNext() ? rows.next() : null;
        } catch (IOException | RuntimeException failure) {
            throw workbook.damaged(failure);
        }
    }

    private static @Nullable BigDecimal number(Cell cell) {
        return cell.getValue() instanceof BigDecimal number ? number : null;
    }

    private String text(Cell cell) {
        Object value = cell.getValue();
        if (value instanceof Boolean truth) {
            return truth ? "TRUE" : "FALSE";
        }
        String text = value != null ? value.toString() : Objects.toString(cell.getRawValue(), "");
        unsavedFormulas |= cell.getType() == CellType.FORMULA && text.isEmpty();
        return text;
    }

    private boolean isDate(Cell cell) {
        Integer format = cell.getDataFormatId();
        return format != null
                && dateFormats.computeIfAbsent(format, id -> isDateFormat(id, cell.getDataFormatString()));
    }

    /** The ranges are the built-in date and time formats of ECMA-376, those of Asian locales included. */
    private static boolean isDateFormat(int id, @Nullable String code) {
        if (code != null && !code.isEmpty()) {
            return DATE_CODE.matcher(LITERALS.matcher(code).replaceAll("")).find();
        }
        return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58);
    }

    private String date(Cell cell, BigDecimal serial) {
        double days = serial.doubleValue();
        if (days < 0 || days > LAST_DAY) {
            return "not a date: " + cell.getRawValue();
        }
        // Excel counts a 29 February 1900 that never was.
        LocalDateTime origin = book.isDate1904()
                ? LocalDateTime.of(1904, 1, 1, 0, 0)
                : LocalDateTime.of(1899, 12, days < 61 ? 31 : 30, 0, 0);
        LocalDateTime moment = origin.plus(Duration.ofMillis(Math.round(days * 86_400_000)));
        if (days < 1) {
            return moment.toLocalTime().toString();
        }
        return moment.toLocalTime().equals(LocalTime.MIDNIGHT)
                ? moment.toLocalDate().toString()
                : moment.toString();
    }
}
