package org.eigenpeel.solver.moments;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLower;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_ssyrk;

import java.nio.FloatBuffer;
import java.util.Arrays;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.DenseRows;

/**
 * The scatter of bytes, in single precision at twice the speed, and still exact: centred bytes are at most 128 in size, so
 * 1,024 of their products sum to at most 2²⁴, and float32 holds every integer up to there.
 */
final class ByteScatter {
    private static final int TILE_ROWS = 1024;
    private static final float[] SIGNED = new float[256];

    static {
        for (int bits = 0; bits < SIGNED.length; bits++) {
            SIGNED[bits] = (byte) bits;
        }
    }

    private final int size;
    // A last column of ones makes the same product give the column sums.
    private final int width;
    private final FloatBuffer tile;
    private final FloatBuffer product;
    private final byte[] cells;
    private final float[] row;
    private final double[] scatter;
    private final double[] sum;
    private long rows;
    private int centre;
    private Moments earlier = Moments.NONE;

    ByteScatter(int size, Arena arena) {
        this.size = size;
        width = size + 1;
        tile = arena.bytes(width * TILE_ROWS * Float.BYTES).asFloatBuffer();
        product = arena.bytes(Math.multiplyExact(width * width, Float.BYTES)).asFloatBuffer();
        cells = new byte[size];
        row = new float[width];
        scatter = new double[Moments.packedLength(size)];
        sum = new double[size];
    }

    void add(DenseRows block) {
        int blockCentre = block.type() == CellType.UINT8 ? 128 : 0;
        if (blockCentre != centre) {
            moments();
            centre = blockCentre;
        }
        for (int from = 0; from < block.rows(); from += TILE_ROWS) {
            int count = Math.min(TILE_ROWS, block.rows() - from);
            row[size] = 1;
            for (int i = 0; i < count; i++) {
                block.cells().get((from + i) * size, cells);
                widen(cells, centre, row);
                tile.put(i * width, row);
            }
            cblas_ssyrk(CblasColMajor, CblasLower, CblasNoTrans, width, count, 1, tile, width, 0, product, width);
            for (int j = 0, at = 0; j < size; at += size - j, j++) {
                product.get(j * width + j, row, 0, width - j);
                addTo(scatter, at, row, size - j);
                sum[j] += row[size - j];
            }
        }
        rows += block.rows();
    }

    // Flipping the top bit of an unsigned byte takes 128 from it.
    private static void widen(byte[] cells, int centre, float[] row) {
        for (int j = 0; j < cells.length; j++) {
            row[j] = SIGNED[(cells[j] ^ centre) & 0xFF];
        }
    }

    private static void addTo(double[] packed, int at, float[] column, int count) {
        for (int i = 0; i < count; i++) {
            packed[at + i] += column[i];
        }
    }

    Moments moments() {
        if (rows == 0) {
            return earlier;
        }
        // Moving to the nearest whole mean first is exact, and leaves nothing large to cancel.
        double[] whole = new double[size];
        double[] origin = new double[size];
        double[] offset = new double[size];
        for (int j = 0; j < size; j++) {
            whole[j] = Math.rint(sum[j] / rows);
            origin[j] = centre + whole[j];
            offset[j] = (sum[j] - rows * whole[j]) / rows;
        }
        double[] packed = new double[scatter.length];
        for (int j = 0, at = 0; j < size; j++) {
            for (int i = j; i < size; i++, at++) {
                packed[at] = scatter[at] - whole[i] * sum[j] - sum[i] * whole[j] + rows * whole[i] * whole[j];
            }
        }
        Moments.addOuter(packed, -(double) rows, offset);
        double[] squares = Moments.diagonal(packed, size);
        boolean[] varies = new boolean[size];
        for (int j = 0; j < size; j++) {
            varies[j] = squares[j] > 0;
        }
        earlier = earlier.plus(new Moments(rows, origin, offset, squares, varies, packed));
        rows = 0;
        Arrays.fill(scatter, 0);
        Arrays.fill(sum, 0);
        return earlier;
    }
}
