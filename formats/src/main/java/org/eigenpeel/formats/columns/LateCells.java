package org.eigenpeel.formats.columns;

import java.util.BitSet;
import org.eigenpeel.solver.settings.ReadOptions;

/** Tallies the cells of a few columns beyond the sample, passing over all others. */
final class LateCells implements CellSink {
    private final Numerals numerals;
    private final Tally[] tallies;
    private final BitSet open;
    private final long firstLine;
    private boolean skipping;
    private int column;

    LateCells(Tally[] tallies, BitSet open, long firstLine, ReadOptions options) {
        this.numerals = new Numerals(options.missingValues());
        this.tallies = tallies;
        this.open = open;
        this.firstLine = firstLine;
    }

    /** Reads until every open column is decided or the records end. */
    void gather(Records records) {
        boolean more = true;
        while (more && !open.isEmpty()) {
            more = records.next(this);
        }
    }

    @Override
    public void begin(long line) {
        skipping = line < firstLine;
        column = -1;
    }

    @Override
    public void text(char[] chars, int from, int to, boolean quoted) {
        if (open.get(++column) && !skipping) {
            add(Cell.read(numerals, chars, from, to, quoted));
        }
    }

    @Override
    public void number(double value, String written) {
        if (open.get(++column) && !skipping) {
            add(Cell.stored(value, written));
        }
    }

    private void add(Cell cell) {
        tallies[column].add(cell);
        open.set(column, !tallies[column].decided());
    }
}
