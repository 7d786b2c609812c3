package org.eigenpeel.formats.binary;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.eigenpeel.solver.rows.CellType;

/** How a file stores one number, and the cell type that holds it. */
public enum Element {
    UINT8(1, CellType.UINT8),
    INT8(1, CellType.INT8),
    UINT16(2, CellType.INT32),
    INT16(2, CellType.INT16),
    UINT32(4, CellType.FLOAT64),
    INT32(4, CellType.INT32),
    UINT64(8, CellType.FLOAT64),
    INT64(8, CellType.FLOAT64),
    FLOAT16(2, CellType.FLOAT32),
    BFLOAT16(2, CellType.FLOAT32),
    FLOAT32(4, CellType.FLOAT32),
    FLOAT64(8, CellType.FLOAT64);

    private final int bytes;
    private final CellType cellType;

    Element(int bytes, CellType cellType) {
        this.bytes = bytes;
        this.cellType = cellType;
    }

    public static Element of(CellType type) {
        return valueOf(type.name());
    }

    public int bytes() {
        return bytes;
    }

    public CellType cellType() {
        return cellType;
    }

    /** Whether numbers stored in this byte order are already cells. */
    boolean verbatim(ByteOrder order) {
        return name().equals(cellType.name()) && (bytes == 1 || order.equals(ByteOrder.LITTLE_ENDIAN));
    }

    /** A cell type of the same width, under which stored numbers can be moved about. */
    CellType ofSameWidth() {
        return switch (bytes) {
            case 8 -> CellType.FLOAT64;
            case 4 -> CellType.FLOAT32;
            case 2 -> CellType.INT16;
            default -> CellType.INT8;
        };
    }

    /** Copies one number between buffers of the same byte order. */
    void copy(ByteBuffer in, int from, ByteBuffer out, int to) {
        switch (bytes) {
            case 8 -> out.putLong(to, in.getLong(from));
            case 4 -> out.putInt(to, in.getInt(from));
            case 2 -> out.putShort(to, in.getShort(from));
            default -> out.put(to, in.get(from));
        }
    }

    /** The first stored numbers as cells, in the same memory when that is possible. */
    ByteBuffer toCells(byte[] stored, int count, ByteOrder order) {
        ByteBuffer in = ByteBuffer.wrap(stored, 0, count * bytes).order(order);
        return verbatim(order) ? in : toCells(in, ByteBuffer.allocate(count * cellType.bytes()));
    }

    /** The same in {@code room}, which has just their size. The stored numbers are in their buffer's byte order. */
    ByteBuffer toCells(ByteBuffer in, ByteBuffer room) {
        int count = in.limit() / bytes;
        ByteBuffer out = room.order(ByteOrder.LITTLE_ENDIAN);
        switch (this) {
            case UINT8, INT8 -> out.put(0, in, 0, count);
            case INT16 -> out.asShortBuffer().put(in.asShortBuffer());
            case INT32, FLOAT32 -> out.asIntBuffer().put(in.asIntBuffer());
            case FLOAT64 -> out.asLongBuffer().put(in.asLongBuffer());
            case UINT16 -> {
                for (int i = 0; i < count; i++) {
                    out.putInt(i << 2, in.getChar(i << 1));
                }
            }
            case FLOAT16 -> Halves.widen(in.asCharBuffer(), out.asFloatBuffer());
            case BFLOAT16 -> {
                for (int i = 0; i < count; i++) {
                    out.putInt(i << 2, in.getChar(i << 1) << 16);
                }
            }
            case UINT32 -> {
                for (int i = 0; i < count; i++) {
                    out.putDouble(i << 3, (double) Integer.toUnsignedLong(in.getInt(i << 2)));
                }
            }
            case INT64 -> {
                for (int i = 0; i < count; i++) {
                    out.putDouble(i << 3, (double) in.getLong(i << 3));
                }
            }
            case UINT64 -> {
                for (int i = 0; i < count; i++) {
                    long bits = in.getLong(i << 3);
                    // The lowest bit is kept so that halving does not change the rounding.
                    out.putDouble(i << 3, bits >= 0 ? (double) bits : 2 * (double) ((bits >>> 1) | (bits & 1)));
                }
            }
        }
        return out;
    }
}
