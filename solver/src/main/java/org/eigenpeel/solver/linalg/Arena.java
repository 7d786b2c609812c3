package org.eigenpeel.solver.linalg;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.bytedeco.javacpp.Pointer;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * Owns native memory and frees it on closing: left to the collector, it would pile up behind a quiet heap. The memory is
 * zeroed, and takes no room until it is written, whereas ND4J's allocator writes every page at once.
 */
public final class Arena implements AutoCloseable {

    private static final int CACHE_LINE = 64;

    private final List<Runnable> releases = new ArrayList<>();

    /** A column-major array of doubles. */
    public INDArray array(int rows, int columns) {
        return array(rows, columns, false);
    }

    public INDArray array(int rows, int columns, boolean single) {
        return tile(rows, columns, single).array();
    }

    public Tile tile(int rows, int columns) {
        return tile(rows, columns, false);
    }

    public Tile tile(int rows, int columns, boolean single) {
        long bytes = (long) rows * columns * (single ? Float.BYTES : Double.BYTES);
        Pointer memory = Pointer.calloc(bytes + CACHE_LINE, 1);
        if (memory == null || memory.isNull()) {
            throw new OutOfMemoryError("The system refused " + bytes + " bytes of native memory");
        }
        onClose(() -> Pointer.free(memory));
        long aligned = (memory.address() + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
        return new Tile(aligned, rows, columns, Math.max(1, rows), single);
    }

    public Tile column(double[] values) {
        Tile column = tile(values.length, 1);
        column.write(0, values);
        return column;
    }

    /** A column of ones. */
    public Tile ones(int rows, boolean single) {
        if (!single) {
            return column(Vectors.ones(rows));
        }
        float[] ones = new float[rows];
        Arrays.fill(ones, 1);
        Tile column = tile(rows, 1, true);
        column.write(0, ones);
        return column;
    }

    /** Little-endian bytes. The buffer must not be touched once the arena is closed. */
    public ByteBuffer bytes(int count) {
        return tile(count / Float.BYTES + 1, 1, true)
                .bytes()
                .limit(count)
                .slice()
                .order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Runs {@code release} on closing, before the release of anything allocated earlier. */
    public synchronized void onClose(Runnable release) {
        releases.add(release);
    }

    @Override
    public synchronized void close() {
        while (!releases.isEmpty()) {
            releases.remove(releases.size() - 1).run();
        }
    }
}
