package org.eigenpeel.formats.sheet;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.eigenpeel.formats.columns.CellRange;
import org.eigenpeel.formats.columns.CellSink;
import org.eigenpeel.formats.columns.Records;
import org.eigenpeel.formats.source.Faults;

/**
 * The rows of one sheet. Dates come out as text, and formulas as the values that were saved with them. The XML is read
 * directly, since fastexcel refuses ISO dates, some shared formulas and workbooks with no styles.
 */
final class SheetRecords implements Records {
    private static final int MOST_COLUMNS = 1 << 14;

    private final Workbook workbook;
    private final String sheet;
    private final ZipFile archive;
    private final XMLStreamReader xml;
    private long row;
    /** The number of a row whose start has been read, but not its cells; or 0. */
    private long waiting;

    private boolean unsavedFormulas;

    SheetRecords(Workbook workbook, String sheet, ZipFile archive, XMLStreamReader xml) {
        this.workbook = workbook;
        this.sheet = sheet;
        this.archive = archive;
        this.xml = xml;
    }

    /** Whether some formula so far had no value saved with it. */
    boolean unsavedFormulas() {
        return unsavedFormulas;
    }

    /** A run of rows that the file leaves out comes as one empty record. */
    @Override
    public boolean next(CellSink sink) {
        try {
            if (waiting == 0) {
                if (!advanceTo("row", "sheetData")) {
                    return false;
                }
                String number = Workbook.attribute(xml, "r");
                waiting = number.isEmpty() ? row + 1 : Long.parseLong(number);
                if (waiting > row + 1) {
                    sink.begin(row + 1);
                    return true;
                }
            }
            row = waiting;
            waiting = 0;
            sink.begin(row);
            readCells(sink);
            return true;
        } catch (XMLStreamException
                | IllegalArgumentException
                | IllegalStateException
                | IndexOutOfBoundsException failure) {
            throw workbook.damaged(failure);
        }
    }

    /** Goes to the next start of {@code element}; false at the end of {@code parent} or of the part. */
    private boolean advanceTo(String element, String parent) throws XMLStreamException {
        while (xml.hasNext()) {
            int event = xml.next();
            if (event == XMLStreamReader.START_ELEMENT && xml.getLocalName().equals(element)) {
                return true;
            }
            if (event == XMLStreamReader.END_ELEMENT && xml.getLocalName().equals(parent)) {
                break;
            }
        }
        return false;
    }

    private void readCells(CellSink sink) throws XMLStreamException {
        for (int column = 0; advanceTo("c", "row"); column++) {
            int place = CellRange.column(Workbook.attribute(xml, "r"));
            if (place >= MOST_COLUMNS || (place >= 0 && place < column)) {
                throw new XMLStreamException("a cell is out of place");
            }
            for (; column < place; column++) {
                text(sink, "");
            }
            readCell(sink);
        }
    }

    private void readCell(CellSink sink) throws XMLStreamException {
        String type = Workbook.attribute(xml, "t");
        String style = Workbook.attribute(xml, "s");
        String value = "";
        boolean formula = false;
        while (xml.next() != XMLStreamReader.END_ELEMENT || !xml.getLocalName().equals("c")) {
            switch (xml.isStartElement() ? xml.getLocalName() : "") {
                case "v" -> value = xml.getElementText();
                case "is" -> value = Workbook.richText(xml);
                case "f" -> formula = true;
                default -> {}
            }
        }
        unsavedFormulas |= formula && value.isEmpty();
        switch (value.isBlank() ? "str" : type) {
            case "s" -> text(sink, workbook.sharedString(Integer.parseInt(value.strip())));
            case "b" -> text(sink, value.equals("1") || value.equals("true") ? "TRUE" : "FALSE");
            case "d" -> text(sink, value.replaceFirst("T00:00(:00(\\.0+)?)?Z?$", ""));
            case "", "n" -> number(sink, value, style);
            default -> text(sink, value);
        }
    }

    private void number(CellSink sink, String written, String style) {
        double value;
        try {
            value = JavaDoubleParser.parseDouble(written);
        } catch (NumberFormatException noNumber) {
            value = Double.NaN;
        }
        if (!Double.isFinite(value)) {
            text(sink, written);
        } else if (workbook.dates().isDate(style)) {
            text(sink, workbook.dates().text(value));
        } else {
            sink.number(value, written);
        }
    }

    /** Quoted, so that a cell is never taken for a comment, as no spreadsheet would. */
    private static void text(CellSink sink, String text) {
        sink.text(text.toCharArray(), 0, text.length(), !text.isBlank());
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
        ZipFile.closeQuietly(archive);
    }
}
