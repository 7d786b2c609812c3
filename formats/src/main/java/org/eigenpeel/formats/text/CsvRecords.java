package org.eigenpeel.formats.text;

import static java.util.Objects.requireNonNull;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.RecordType;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import org.eigenpeel.formats.columns.CellSink;
import org.eigenpeel.formats.columns.Phrases;
import org.eigenpeel.formats.columns.Records;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.solver.BadInputException;
import org.jspecify.annotations.Nullable;

/** The records of a delimited text, cut by FastCSV and handed on as ranges of characters. */
final class CsvRecords implements Records {
    /**
     * A line that is added after the text. FastCSV takes a quote that never closes for a last cell; this line then
     * arrives inside that cell, and gives it away. It is a noncharacter, which only damaged text holds.
     */
    static final char END = 0xFFFF;

    static final char REPLACEMENT = 0xFFFD;

    private final Reader text;
    private final Dialect dialect;
    private final String name;
    private final String origin;
    private final Extent extent;
    private final Handler handler = new Handler();
    private final Iterator<Boolean> records;
    /** The rows between two stray quotes, which came as one cell, and wait to be handed on. */
    private final Deque<List<String>> enclosed = new ArrayDeque<>();

    private final List<String> notices = new ArrayList<>();
    private boolean ended;
    private long skippedLines;

    /** What the text is, and so which faults in its quotes are the file's. */
    enum Extent {
        WHOLE,
        /** The first lines, which may stop inside a quoted cell. */
        HEAD,
        /** The first lines under a delimiter that may be wrong. */
        TRIAL
    }

    /**
     * Starts at the text's first line.
     *
     * @param origin what follows a line's number when the lines are not counted from the start of the file
     */
    CsvRecords(Reader text, Dialect dialect, String name, String origin, Extent extent) {
        this.text = text;
        this.dialect = dialect;
        this.name = name;
        this.origin = origin;
        this.extent = extent;
        this.records = CsvReader.builder()
                .fieldSeparator(dialect.delimiter())
                .trimWhitespacesAroundQuotes(dialect.paddedQuotes())
                // Comments are off, but FastCSV still refuses a delimiter that equals their mark.
                .commentCharacter(END)
                .skipEmptyLines(false)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .build(handler, new Prepared())
                .iterator();
    }

    @Override
    public boolean next(CellSink sink) {
        if (!enclosed.isEmpty()) {
            sink.begin(++handler.line);
            enclosed.remove().forEach(cell -> sink.text(cell.toCharArray(), 0, cell.length(), false));
            return true;
        }
        handler.sink = sink;
        try {
            ended = ended || !records.hasNext() || !records.next();
        } catch (CsvParseException | UncheckedIOException failure) {
            ended = true;
            if (extent != Extent.TRIAL) {
                throw explain(failure);
            }
        }
        if (handler.unclosed && extent == Extent.WHOLE) {
            throw new BadInputException(locate(handler.line)
                    + ": a quoted cell is never closed. The file was cut short, or a quote is missing.");
        }
        return !ended;
    }

    /** Whether records are left that need no more of the text. */
    boolean hasWaitingRows() {
        return !enclosed.isEmpty();
    }

    /** Counts a line of so many cells that was taken out of the text. */
    void skipLine(int cells) {
        skippedLines++;
        handler.lastWidth = handler.column > 1 ? handler.column : handler.lastWidth;
        handler.column = cells;
    }

    @Override
    public String locate(long line) {
        return name + ", line " + line + origin;
    }

    @Override
    public boolean omitsEmptyCells() {
        return false;
    }

    @Override
    public List<String> notices() {
        return List.copyOf(notices);
    }

    @Override
    public void close() {
        try {
            text.close();
        } catch (IOException failure) {
            throw Faults.unreadable(name, failure);
        }
    }

    private BadInputException explain(RuntimeException failure) {
        Throwable cause = failure;
        while (cause.getCause() != null && !(cause instanceof IOException || cause instanceof BadInputException)) {
            cause = cause.getCause();
        }
        if (cause instanceof BadInputException explained) {
            return explained;
        }
        String place = locate(handler.line);
        if (cause instanceof Decoder.BadBytes) {
            return new BadInputException(place + " " + cause.getMessage(), failure);
        }
        if (cause instanceof IOException unreadable) {
            return Faults.unreadable(name, unreadable);
        }
        return new BadInputException(
                place + ": a quoted cell does not end at a delimiter. Close the quote, write a quote inside a cell"
                        + " twice (\"\"), or pass --delimiter.",
                failure);
    }

    /** Builds true for a record of the text, and false for the end. */
    private final class Handler extends CsvCallbackHandler<Boolean> {
        private @Nullable CellSink sink;
        private long line = 1;
        private int column;
        private int lastWidth;
        private boolean atEnd;
        private boolean unclosed;

        @Override
        protected void beginRecord(long startingLine) {
            line = startingLine + skippedLines;
            lastWidth = column > 1 ? column : lastWidth;
            column = 0;
            requireNonNull(sink).begin(line);
        }

        @Override
        protected void addField(char[] chars, int offset, int length, boolean quoted) {
            if (length > 0 && chars[offset + length - 1] == END) {
                atEnd = true;
                unclosed = quoted || length > 1;
            } else if ((length > 0 || quoted || dialect.delimiter() != ' ') && line > dialect.hintLines()) {
                List<List<String>> rows = quoted
                        ? StrayQuotes.rows(chars, offset, length, dialect.delimiter(), column, lastWidth)
                        : List.of();
                if (rows.isEmpty()) {
                    add(chars, offset, length, quoted);
                } else {
                    addRows(rows);
                }
            }
        }

        private void add(char[] chars, int offset, int length, boolean quoted) {
            column++;
            if (enclosed.isEmpty()) {
                requireNonNull(sink).text(chars, offset, offset + length, quoted);
            } else {
                enclosed.getLast().add(new String(chars, offset, length));
            }
        }

        private void addRows(List<List<String>> rows) {
            rows.get(0).forEach(cell -> add(cell.toCharArray(), 0, cell.length(), false));
            enclosed.addAll(rows.subList(1, rows.size()));
            column = enclosed.getLast().size();
            if (notices.isEmpty()) {
                notices.add(locate(line) + " opens a quote that closes " + Phrases.count(rows.size() - 1, "line")
                        + " later. Those lines look like rows, so they were read as rows, and the quotes as text.");
            }
        }

        @Override
        protected Boolean buildRecord() {
            return !atEnd;
        }

        @Override
        protected RecordType getRecordType() {
            return RecordType.DATA;
        }

        @Override
        protected int getFieldCount() {
            return 1;
        }

        @Override
        protected void setComment(char[] chars, int offset, int length) {}

        @Override
        protected void setEmpty() {}
    }

    /** The text with its added last line, and with tabs as spaces where runs of blanks separate the cells. */
    private final class Prepared extends Reader {
        private final Reader ending = new StringReader("\n" + END);
        private boolean textEnded;

        @Override
        public int read(char[] into, int offset, int length) throws IOException {
            int count = textEnded ? -1 : text.read(into, offset, length);
            if (count < 0) {
                textEnded = true;
                return ending.read(into, offset, length);
            }
            for (int i = offset; i < offset + count; i++) {
                if (into[i] == END) {
                    into[i] = REPLACEMENT;
                }
            }
            if (dialect.delimiter() == ' ') {
                for (int i = offset; i < offset + count; i++) {
                    into[i] = into[i] == '\t' ? ' ' : into[i];
                }
            }
            return count;
        }

        @Override
        public void close() {}
    }
}
