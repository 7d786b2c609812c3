package org.eigenpeel.formats;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.DenseRows;

/** What stored numbers stand for: a missing cell if they are among the {@code codes}, or else stored·scale + offset. */
public record Recoding(double[] codes, double scale, double offset) {
    private static final int PIECE = 2048;

    public boolean scales() {
        return scale != 1 || offset != 0;
    }

    /** Whether cells of this type keep it, and so may be recoded in the room in which they lie. */
    public boolean keeps(CellType type) {
        return type.isFloating() && !scales();
    }

    /** The block itself if nothing changes, or else one in {@code room}, of the narrowest type that holds its cells. */
    public DenseRows apply(DenseRows block, Room room) {
        int count = block.rows() * block.columns();
        double[] piece = new double[Math.min(PIECE, count)];
        if (!scales() && !holdsCode(block, piece)) {
            return block;
        }
        boolean single =
                !scales() && (block.type() == CellType.FLOAT32 || block.type().bytes() < Float.BYTES);
        CellType type = single ? CellType.FLOAT32 : CellType.FLOAT64;
        ByteBuffer cells = room.take(count * type.bytes()).order(ByteOrder.LITTLE_ENDIAN);
        float[] narrow = new float[piece.length];
        for (int from = 0; from < count; from += PIECE) {
            int length = Math.min(PIECE, count - from);
            block.copyCells(0, from, length, piece);
            markGaps(piece);
            if (scales()) {
                rescale(piece);
            }
            if (single) {
                cells.asFloatBuffer().put(from, narrowed(piece, narrow), 0, length);
            } else {
                cells.asDoubleBuffer().put(from, piece, 0, length);
            }
        }
        return new DenseRows(block.rows(), block.columns(), type, cells);
    }

    private boolean holdsCode(DenseRows block, double[] piece) {
        int count = block.rows() * block.columns();
        for (int from = 0; codes.length > 0 && from < count; from += PIECE) {
            block.copyCells(0, from, Math.min(PIECE, count - from), piece);
            if (markGaps(piece)) {
                return true;
            }
        }
        return false;
    }

    /** Puts NaN in place of each code, and returns whether there was any. */
    boolean markGaps(double[] values) {
        boolean found = false;
        for (double code : codes) {
            for (int i = 0; i < values.length; i++) {
                if (values[i] == code) {
                    values[i] = Double.NaN;
                    found = true;
                }
            }
        }
        return found;
    }

    private void rescale(double[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] = values[i] * scale + offset;
        }
    }

    private static float[] narrowed(double[] values, float[] into) {
        for (int i = 0; i < values.length; i++) {
            into[i] = (float) values[i];
        }
        return into;
    }
}
