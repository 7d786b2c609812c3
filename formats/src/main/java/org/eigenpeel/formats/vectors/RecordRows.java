package org.eigenpeel.formats.vectors;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.binary.Element;
import org.eigenpeel.formats.binary.StoredRows;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.jspecify.annotations.Nullable;

/** Binary rows of one width, each after a few bytes of its own. */
abstract class RecordRows implements BlockReader {
    final InputStream stream;
    final List<String> words = new ArrayList<>();

    private final String name;
    private final int columns;
    private final Element element;
    private final long end;
    private long blockStart;
    private long nextRow;

    RecordRows(String name, InputStream in, int columns, Element element, long from, long to) {
        this.name = name;
        this.stream = new BufferedInputStream(in, 1 << 17) {
            @Override
            public synchronized int available() {
                // A pipe's stream may try to seek for the answer.
                return 0;
            }
        };
        this.columns = columns;
        this.element = element;
        this.nextRow = from;
        this.end = to;
    }

    /** Reads what comes before the row's numbers; false at the end of the file. */
    abstract boolean startRow(long row) throws IOException;

    @Override
    public @Nullable RowBlock next() {
        int stride = columns * element.bytes();
        byte[] stored = new byte[DenseRows.blockRows(columns) * stride];
        int filled = 0;
        blockStart = nextRow;
        words.clear();
        try {
            for (; filled < stored.length && nextRow < end && startRow(nextRow); filled += stride, nextRow++) {
                if (stream.readNBytes(stored, filled, stride) < stride) {
                    throw new BadInputException(
                            name + " is truncated: it ends in row " + (nextRow + 1) + ". Copy or export it again.");
                }
            }
        } catch (IOException e) {
            throw Faults.unreadable(name, e);
        }
        byte[] used = filled == stored.length ? stored : Arrays.copyOf(stored, filled);
        return filled == 0 ? null : StoredRows.of(filled / stride, columns, element, LITTLE_ENDIAN, used);
    }

    @Override
    public List<String> labels(int row) {
        return words.isEmpty() ? List.of() : List.of(words.get(row));
    }

    @Override
    public String locate(int row) {
        return name + ", row " + (blockStart + row + 1);
    }

    @Override
    public void close() {
        try {
            stream.close();
        } catch (IOException e) {
            throw Faults.unreadable(name, e);
        }
    }
}
