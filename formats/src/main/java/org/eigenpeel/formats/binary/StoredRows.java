package org.eigenpeel.formats.binary;

import java.nio.ByteOrder;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.Shape;

/** Blocks and shapes for the formats of other packages that store numbers as an array does. */
public final class StoredRows {
    private StoredRows() {}

    /** The block may keep {@code stored}. */
    public static DenseRows of(int rows, int columns, Element element, ByteOrder order, byte[] stored) {
        return new DenseRows(rows, columns, element.cellType(), element.toCells(stored, order));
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
