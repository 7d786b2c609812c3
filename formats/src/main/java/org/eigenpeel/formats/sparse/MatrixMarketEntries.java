package org.eigenpeel.formats.sparse;

import java.io.IOException;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.solver.BadInputException;

/** Reads what follows the header of a Matrix Market file into a sorter. */
final class MatrixMarketEntries {
    private static final char COMMENT = '%';

    private final MatrixMarketHeader header;
    private final Words words;
    private final EntrySorter sorter;
    private long count;

    /** Where an array's next value belongs. */
    private int nextRow;

    private int nextColumn;

    /** The sign of row less column for the entries off the diagonal so far. */
    private int side;

    MatrixMarketEntries(MatrixMarketHeader header, Words words, EntrySorter sorter) {
        this.header = header;
        this.words = words;
        this.sorter = sorter;
        nextRow = firstRow(0);
    }

    void addAll() throws IOException {
        while (words.nextLine()) {
            if (!words.nextWord(COMMENT)) {
                continue;
            }
            if (++count > header.entries()) {
                throw words.fault("there are more entries than the " + header.entries() + " that the header declares");
            }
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
        sorter.add(row, column, value);
        if (header.mirror() != 0 && row != column) {
            if (side == Integer.signum(column - row)) {
                throw words.fault("the banner says that one triangle is stored, but there are entries on both sides of"
                        + " the diagonal; if the matrix is listed in full, make the banner say 'general'");
            }
            side = Integer.signum(row - column);
            sorter.add(/* row= */ column, /* column= */ row, header.mirror() * value);
        } else if (header.mirror() < 0 && value != 0) {
            throw words.fault("a skew-symmetric matrix has only zeros on its diagonal");
        }
    }
}
