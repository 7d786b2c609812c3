package org.eigenpeel.formats.plink;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.DenseRows;

/** Unpacks calls to counts of the allele in the {@code .bim}'s fifth column. A byte holds four, lowest bits first. */
final class Calls {
    static final int HEADER_BYTES = 3;

    private static final float[] COUNT = {2, Float.NaN, 1, 0};
    /** The four counts of each packed byte, as bytes. */
    private static final int[] BYTES = new int[256];
    /** The two counts of each half of a packed byte, as floats. */
    private static final long[] FLOATS = new long[16];

    static {
        for (int packed = 0; packed < BYTES.length; packed++) {
            for (int i = 0; i < 4; i++) {
                BYTES[packed] |= (int) COUNT[(packed >> (2 * i)) & 3] << (8 * i);
            }
        }
        Arrays.setAll(
                FLOATS,
                half -> ((long) Float.floatToIntBits(COUNT[half >> 2]) << 32) | Float.floatToIntBits(COUNT[half & 3]));
    }

    private Calls() {}

    /** The bytes of a record of this many calls. */
    static int stride(int calls) {
        return (calls + 3) / 4;
    }

    /** Records, laid end to end, as rows: of bytes, or of floats if a call is missing. {@code memory} takes a size. */
    static DenseRows unpack(byte[] packed, int records, int calls, IntFunction<ByteBuffer> memory) {
        CellType type = anyMissing(packed) ? CellType.FLOAT32 : CellType.INT8;
        ByteBuffer cells = memory.apply(records * calls * type.bytes()).order(LITTLE_ENDIAN);
        for (int record = 0; record < records; record++) {
            int from = record * stride(calls);
            int to = record * calls * type.bytes();
            if (type == CellType.INT8) {
                toBytes(packed, from, calls, cells, to);
            } else {
                toFloats(packed, from, calls, cells, to);
            }
        }
        return new DenseRows(records, calls, type, cells);
    }

    private static boolean anyMissing(byte[] packed) {
        int missing = 0;
        for (byte four : packed) {
            missing |= four & ~(four >> 1);
        }
        return (missing & 0x55) != 0;
    }

    private static void toBytes(byte[] packed, int from, int calls, ByteBuffer cells, int to) {
        int whole = calls / 4;
        for (int i = 0; i < whole; i++) {
            cells.putInt(to + 4 * i, BYTES[packed[from + i] & 0xFF]);
        }
        for (int call = 4 * whole; call < calls; call++) {
            cells.put(to + call, (byte) (BYTES[packed[from + whole] & 0xFF] >> (8 * (call % 4))));
        }
    }

    private static void toFloats(byte[] packed, int from, int calls, ByteBuffer cells, int to) {
        int whole = calls / 4;
        for (int i = 0; i < whole; i++) {
            cells.putLong(to + 16 * i, FLOATS[packed[from + i] & 15]);
            cells.putLong(to + 16 * i + 8, FLOATS[(packed[from + i] >> 4) & 15]);
        }
        for (int call = 4 * whole; call < calls; call++) {
            cells.putFloat(to + 4 * call, COUNT[(packed[from + whole] >> (2 * (call % 4))) & 3]);
        }
    }
}
