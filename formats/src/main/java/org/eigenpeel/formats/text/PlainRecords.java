package org.eigenpeel.formats.text;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.eigenpeel.formats.columns.CellSink;
import org.eigenpeel.formats.columns.Records;
import org.eigenpeel.formats.columns.RowSink;
import org.eigenpeel.formats.scan.LineBatches;
import org.eigenpeel.formats.source.BulkStream;

/**
 * Parses the plain lines of a delimited text ahead, from its bytes and on all of a job's cores. Any other line goes to
 * {@link CsvRecords}, which is fed one line at a time, and so asks for more only while a quoted cell goes on.
 */
final class PlainRecords implements Records {
    private static final int LINES_TO_JUDGE = 500;

    private final LineBatches batches;
    private final Dialect dialect;
    private final boolean utf8;
    private final CsvRecords general;
    private final List<ParsedLines> parts = new ArrayList<>();
    private int[] places = {};
    private char mark = '.';
    private int partCount;
    private int part;
    private long lines;
    private long generalLines;
    /** The first byte of the batch that neither parser has taken, and the end of those that the general one may take. */
    private int position;

    private int offered;
    private boolean handedOver;

    /** {@code general} makes the records of the bytes that it is given. */
    PlainRecords(LineBatches batches, Dialect dialect, Encoding encoding, Function<InputStream, CsvRecords> general) {
        this.batches = batches;
        this.dialect = dialect;
        utf8 = encoding.isUtf8();
        this.general = general.apply(new OtherLines());
    }

    /** The parser for padded quotes looks beyond the end of a line. */
    static boolean suits(Dialect dialect, Encoding encoding) {
        return !dialect.paddedQuotes() && ",;|\t ".indexOf(dialect.delimiter()) >= 0 && encoding.extendsAscii();
    }

    @Override
    public boolean next(CellSink sink) {
        return general.next(sink);
    }

    @Override
    public boolean nextRow(RowSink sink) {
        places = sink.places();
        mark = sink.mark() == ',' && dialect.delimiter() != ',' ? ',' : '.';
        boolean between = !handedOver && position == offered && !general.hasWaitingRows();
        if (!between
                || !hasLine()
                || lines < dialect.hintLines()
                || !parts.get(part).isNextPlain(sink.mark())) {
            return general.next(sink);
        }
        position = parts.get(part).nextEnd();
        offered = position;
        general.skipLine(places.length);
        sink.begin(++lines);
        parts.get(part).handNext(sink);
        return true;
    }

    private boolean hasLine() {
        while (part < partCount && !parts.get(part).hasNext()) {
            part++;
        }
        if (part < partCount) {
            return true;
        }
        if (places.length > 0) {
            position = 0;
            offered = 0;
            // Parsing most lines twice would only cost time.
            if (batches.advance() && !(generalLines > LINES_TO_JUDGE && generalLines > lines / 2)) {
                parseBatch();
                return true;
            }
        }
        handOver();
        return false;
    }

    private void parseBatch() {
        part = 0;
        partCount = batches.parse(
                parts,
                () -> new ParsedLines(places, dialect.delimiter(), utf8),
                (each, text, from, to) -> each.parse(text, from, to, mark));
    }

    /** Leaves all the rest to the general parser. */
    private void handOver() {
        handedOver = true;
        offered = batches.filled();
    }

    @Override
    public String locate(long line) {
        return general.locate(line);
    }

    @Override
    public boolean omitsEmptyCells() {
        return general.omitsEmptyCells();
    }

    @Override
    public List<String> notices() {
        return general.notices();
    }

    @Override
    public void close() {
        general.close();
    }

    private final class OtherLines extends BulkStream {
        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            if (position == offered && !handedOver && hasLine()) {
                offerLine();
            }
            if (position == offered) {
                return batches.readOn(into, offset, length);
            }
            int count = Math.min(length, offered - position);
            System.arraycopy(batches.bytes(), position, into, offset, count);
            position += count;
            return count;
        }

        private void offerLine() {
            offered = parts.get(part).nextEnd();
            parts.get(part).skipNext();
            lines++;
            generalLines++;
            if (batches.hasLoneReturn(position, offered)) {
                // That ends a line too, so the count of lines would be lost.
                handOver();
            }
        }

        @Override
        public void close() throws IOException {
            batches.close();
        }
    }
}
