package org.eigenpeel.solver.rows;

/** How a dense cell is stored. Readers widen any other type to the narrowest of these that holds it. */
public enum CellType {
    UINT8(1),
    INT8(1),
    INT16(2),
    INT32(4),
    FLOAT32(4),
    FLOAT64(8);

    private final int bytes;

    CellType(int bytes) {
        this.bytes = bytes;
    }

    public int bytes() {
        return bytes;
    }

    /** Only such cells can be NaN, and BLAS can address them. */
    public boolean isFloating() {
        return this == FLOAT32 || this == FLOAT64;
    }
}
