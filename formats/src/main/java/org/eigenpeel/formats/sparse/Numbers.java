package org.eigenpeel.formats.sparse;

import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.Share;

/** The numbers of an archive's one-dimensional array, one at a time. */
final class Numbers implements AutoCloseable {
    private final String name;
    private final BlockReader reader;
    private final double[] values = new double[DenseRows.blockRows(1)];
    private int count;
    private int next;

    Numbers(Table array) {
        name = array.name();
        reader = array.read(Share.WHOLE);
    }

    double next() {
        if (next == count) {
            if (!(reader.next() instanceof DenseRows block)) {
                throw Faults.damaged(name, "it has too few numbers");
            }
            count = block.rows();
            next = 0;
            block.copyCells(0, 0, count, values);
        }
        return values[next++];
    }

    /** The next number, which must be a whole one from {@code least} to {@code most}. */
    long next(long least, long most) {
        double value = next();
        long whole = (long) value;
        if ((double) whole != value || whole < least || whole > most) {
            throw Faults.damaged(
                    name, "it has " + whole + " where a number from " + least + " to " + most + " belongs");
        }
        return whole;
    }

    /** Reads to the end, which is where the checksum is compared. */
    void finish() {
        if (next < count || reader.next() != null) {
            throw Faults.damaged(name, "it has too many numbers");
        }
    }

    @Override
    public void close() {
        reader.close();
    }
}
