package org.eigenpeel.formats.sparse;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.eigenpeel.formats.scan.LineBatches;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.Source;
import org.eigenpeel.solver.BadInputException;

/** Reads the entries of a Matrix Market file: plain lines in bulk, and from the first other line on, word by word. */
final class MatrixMarketEntries {
    private static final char COMMENT = '%';

    private final MatrixMarketHeader header;
    private final EntrySink sink;
    private Words words;
    private long line;
    private long count;

    /** Where an array's next value belongs. */
    private int nextRow;

    private int nextColumn;

    /** The sign of row less column for the entries off the diagonal so far. */
    private int side;

    private MatrixMarketEntries(MatrixMarketHeader header, Words words, EntrySink sink) {
        this.header = header;
        this.words = words;
        this.sink = sink;
        line = words.place();
        nextRow = firstRow(0);
    }

    static void addAll(Source source, EntrySink sink) throws IOException {
        try (Words words = Ascii.words(source)) {
            MatrixMarketHeader header = MatrixMarketHeader.read(source.name(), words);
            MatrixMarketEntries entries = new MatrixMarketEntries(header, words, sink);
            if (header.coordinate()) {
                entries.addPlainLines();
            }
            entries.addOtherLines();
        }
    }

    private void addPlainLines() throws IOException {
        LineBatches batches = new LineBatches(words.rest(), Long.MAX_VALUE, false);
        int stop = addBatches(batches);
        words = Words.afterLine(header.name(), batches.restFrom(stop), line);
    }

    /** Returns the offset in the last batch at which the plain lines stop. */
    private int addBatches(LineBatches batches) {
        List<PlainEntries> parts = new ArrayList<>();
        EntrySink next = (row, column, value) -> {
            beginEntry(line + 1);
            add(row, column, value);
        };
        while (batches.advance()) {
            int used = batches.parse(parts, () -> new PlainEntries(header), PlainEntries::parse);
            for (PlainEntries part : parts.subList(0, used)) {
                part.addAllTo(next);
                if (!part.whole()) {
                    return part.stop();
                }
            }
        }
        return 0;
    }

    private void beginEntry(long onLine) {
        line = onLine;
        if (++count > header.entries()) {
            throw words.fault(
                    line, "there are more entries than the " + header.entries() + " that the header declares");
        }
    }

    private void addOtherLines() throws IOException {
        while (words.nextLine()) {
            if (!words.nextWord(COMMENT)) {
                continue;
            }
            beginEntry(words.place());
            if (header.coordinate()) {
                addListed();
            } else {
                addPacked();
            }
            if (words.nextWord(COMMENT)) {
                throw words.fault(Faults.quoted(words.text()) + " follows a complete entry; check the banner");
            }
        }
        if (count < header.entries()) {
            throw new BadInputException(header.name() + " is truncated: it has " + count + " of the " + header.entries()
                    + " entries that its header declares. Copy or export it again.");
        }
    }

    private void addListed() throws IOException {
        int row = index("row", header.rows());
        require("column");
        int column = index("column", header.columns());
        double value = 1;
        if (!header.pattern()) {
            require("value");
            value = words.number(0);
        }
        add(row, column, value);
    }

    private void require(String what) throws IOException {
        if (!words.nextWord(COMMENT)) {
            throw words.fault("the entry has no " + what);
        }
    }

    private int index(String what, long most) {
        long index = words.count(0, words.length());
        if (index < 1 || index > most) {
            throw words.fault("the " + what + " is " + Faults.quoted(words.text()) + ", but must be from 1 to " + most);
        }
        return (int) (index - 1);
    }

    private void addPacked() {
        add(nextRow, nextColumn, words.number(0));
        if (++nextRow == header.rows()) {
            nextRow = firstRow(++nextColumn);
        }
    }

    /** A symmetric array stores each column from the diagonal down, and a skew-symmetric one from below it. */
    private int firstRow(int column) {
        return header.mirror() == 0 ? 0 : column + (header.mirror() < 0 ? 1 : 0);
    }

    private void add(int row, int column, double value) {
        sink.add(row, column, value);
        if (header.mirror() != 0 && row != column) {
            if (side == Integer.signum(column - row)) {
                throw words.fault(
                        line,
                        "the banner says that one triangle is stored, but there are entries on both sides of"
                                + " the diagonal; if the matrix is listed in full, make the banner say 'general'");
            }
            side = Integer.signum(row - column);
            sink.add(/* row= */ column, /* column= */ row, header.mirror() * value);
        } else if (header.mirror() < 0 && value != 0) {
            throw words.fault(line, "a skew-symmetric matrix has only zeros on its diagonal");
        }
    }
}
