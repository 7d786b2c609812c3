package org.eigenpeel.formats.binary;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.List;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.Room;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.source.CountingReader;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.Share;

/** A caller's {@code double[][]}, copied a block at a time. */
public final class JavaArrayTable implements Table {
    private final double[][] rows;
    private final Shape shape;

    public JavaArrayTable(double[][] rows) {
        if (rows.length == 0) {
            throw new BadInputException("The array has no rows.");
        }
        for (int row = 0; row < rows.length; row++) {
            if (rows[row] == null) {
                throw new BadInputException("Row " + (row + 1) + " of the array is null.");
            }
            if (rows[row].length != rows[0].length) {
                throw new BadInputException("Row " + (row + 1) + " of the array has " + rows[row].length
                        + " values, but row 1 has " + rows[0].length + ". All rows must be of one length.");
            }
        }
        this.rows = rows;
        int columns = Faults.checkedColumns(name(), rows[0].length);
        shape = new Shape(rows.length, columns, false, 8L * rows.length * columns, List.of(), List.of());
    }

    @Override
    public String name() {
        return "the array";
    }

    @Override
    public Shape shape() {
        return shape;
    }

    @Override
    public boolean splittable() {
        return true;
    }

    @Override
    public BlockReader read(Share share) {
        int columns = shape.columns();
        return new CountingReader(name(), share.from(rows.length), share.to(rows.length)) {
            @Override
            protected RowBlock read(long first, long left, Room room) {
                int count = (int) Math.min(left, DenseRows.blockRows(columns));
                ByteBuffer cells = ByteBuffer.allocate(count * columns * Double.BYTES);
                DoubleBuffer values = cells.order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
                for (int row = 0; row < count; row++) {
                    values.put(rows[(int) first + row]);
                }
                return new DenseRows(count, columns, CellType.FLOAT64, cells);
            }
        };
    }
}
