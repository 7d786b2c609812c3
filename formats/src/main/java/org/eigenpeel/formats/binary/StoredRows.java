package org.eigenpeel.formats.binary;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.eigenpeel.formats.Room;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.Shape;

/** Blocks and shapes for the formats of other packages that store numbers as an array does. */
public final class StoredRows {
    private StoredRows() {}

    /** The first of the {@code stored} numbers, which the block may keep. */
    public static DenseRows of(int rows, int columns, Element element, ByteOrder order, byte[] stored) {
        return new DenseRows(rows, columns, element.cellType(), element.toCells(stored, rows * columns, order));
    }

    /** The same in {@code room}, for the first of the {@code stored} numbers, which it does not keep. */
    public static DenseRows of(int rows, int columns, ArrayLayout layout, byte[] stored, Room room) {
        Element element = layout.element();
        ByteBuffer in =
                ByteBuffer.wrap(stored, 0, rows * columns * element.bytes()).order(layout.order());
        return new DenseRows(
                rows,
                columns,
                element.cellType(),
                element.toCells(
                        in, room.take(rows * columns * element.cellType().bytes())));
    }

    /** Whether the stored bytes are a block's cells as they are. */
    public static boolean verbatim(ArrayLayout layout) {
        return layout.element().verbatim(layout.order());
    }

    /** Refuses a shape that cannot be held. */
    public static Shape shape(String name, ArrayLayout layout) {
        return layout.shape(name);
    }
}
