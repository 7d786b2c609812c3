package org.eigenpeel.formats.sparse;

import java.nio.ByteBuffer;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.Share;

/** The numbers of an archive's one-dimensional array, one at a time. */
final class Numbers implements AutoCloseable {
    private final String name;
    private final BlockReader reader;
    private byte[] cells = {};
    private double[] values = {};
    private int count;
    private int next;

    Numbers(Table array) {
        name = array.name();
        reader = array.read(Share.WHOLE);
    }

    double next() {
        atHand();
        return values[next++];
    }

    /** How many numbers can be taken before the next read; at least one. */
    int atHand() {
        if (next == count) {
            if (!(reader.next(this::room) instanceof DenseRows block)) {
                throw Faults.damaged(name, "it has too few numbers");
            }
            count = block.rows();
            next = 0;
            values = values.length < count ? new double[count] : values;
            block.copyCells(0, 0, count, values);
        }
        return count - next;
    }

    private ByteBuffer room(int bytes) {
        cells = cells.length < bytes ? new byte[bytes] : cells;
        return ByteBuffer.wrap(cells, 0, bytes);
    }

    /** Takes {@code length} of the numbers at hand. */
    void take(double[] into, int length) {
        System.arraycopy(values, next, into, 0, length);
        next += length;
    }

    /** The same for whole numbers from 0 to {@code most}. */
    void take(int[] into, int length, long most) {
        for (int i = 0; i < length; i++) {
            into[i] = (int) whole(values[next + i], 0, most);
        }
        next += length;
    }

    /** The next number, which must be a whole one from {@code least} to {@code most}. */
    long next(long least, long most) {
        return whole(next(), least, most);
    }

    private long whole(double value, long least, long most) {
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
