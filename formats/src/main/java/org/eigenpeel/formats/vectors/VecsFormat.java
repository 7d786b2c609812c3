package org.eigenpeel.formats.vectors;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.binary.ArrayLayout;
import org.eigenpeel.formats.binary.ArrayTable;
import org.eigenpeel.formats.binary.Element;
import org.eigenpeel.formats.source.DescribedTable;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.Format;
import org.eigenpeel.formats.source.Source;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.settings.ReadOptions;

/**
 * The files of vector search, which only their extensions tell apart. In {@code .fvecs}, {@code .ivecs} and {@code
 * .bvecs} each row starts with its width. {@code .fbin}, {@code .u8bin} and {@code .i8bin} start with both counts.
 */
public final class VecsFormat implements Format {
    @Override
    public boolean recognises(Source source) {
        return true;
    }

    @Override
    public Table open(Source source, ReadOptions options) throws IOException {
        Element element =
                switch (source.extension()) {
                    case "fvecs", "fbin" -> Element.FLOAT32;
                    case "ivecs" -> Element.INT32;
                    case "i8bin" -> Element.INT8;
                    default -> Element.UINT8;
                };
        ByteBuffer head = ByteBuffer.wrap(Arrays.copyOf(source.head(8), 8)).order(LITTLE_ENDIAN);
        long first = Integer.toUnsignedLong(head.getInt(0));
        if (source.extension().endsWith("bin")) {
            List<Long> counts = List.of(first, Integer.toUnsignedLong(head.getInt(4)));
            return new ArrayTable(source, new ArrayLayout(8, element, LITTLE_ENDIAN, counts, false));
        }
        String name = source.name();
        boolean plain = source.plainFile() != null;
        long stride = Integer.BYTES + first * element.bytes();
        if (first == 0 || stride > Faults.mostBytes(source) || (plain && source.size() % stride != 0)) {
            throw Faults.damaged(name, "its length is not a whole number of rows of the first row's width, " + first);
        }
        int columns = Faults.checkedColumns(name, first);
        long rows = source.size() / stride;
        Shape shape = new Shape(rows, columns, false, rows * columns * element.bytes(), List.of(), List.of());
        return new DescribedTable(name, shape, List.of(), List.of(), plain, share -> {
            long from = share.from(rows);
            InputStream in = source.open();
            in.skipNBytes(from * stride);
            return new RecordRows(name, in, columns, element, from, plain ? share.to(rows) : Long.MAX_VALUE) {
                @Override
                boolean startRow(long row) throws IOException {
                    byte[] width = stream.readNBytes(Integer.BYTES);
                    int stated = width.length < Integer.BYTES
                            ? columns
                            : ByteBuffer.wrap(width).order(LITTLE_ENDIAN).getInt();
                    if (stated != columns) {
                        throw Faults.damaged(
                                name, "row " + (row + 1) + " has " + stated + " numbers, but the first has " + columns);
                    }
                    return width.length > 0;
                }
            };
        });
    }

    @Override
    public boolean choosesColumns() {
        return false;
    }
}
