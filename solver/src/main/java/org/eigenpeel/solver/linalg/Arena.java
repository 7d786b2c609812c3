package org.eigenpeel.solver.linalg;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/** Owns native memory and frees it on closing: left to the collector, it would pile up behind a quiet heap. */
public final class Arena implements AutoCloseable {
    private static final int CACHE_LINE = 64;

    private final List<Runnable> releases = new ArrayList<>();

    /** Zeroed vectors in an ND4J array, for estimates, bases and their products. */
    public Matrix vectors(int size, int count) {
        INDArray array = Nd4j.create(DataType.DOUBLE, new long[] {size, Math.max(1, count)}, 'f');
        onClose(array::close);
        return new Matrix(array.data().addressPointer(), size, count);
    }

    /** A zeroed matrix for scratch work. It needs no ND4J, so rows can be summed while that is still starting. */
    public Matrix matrix(int rows, int columns) {
        return new Matrix(allocate((long) rows * columns * Double.BYTES), rows, columns);
    }

    /** Zeroed little-endian bytes. The buffer must not be touched once the arena is closed. */
    public ByteBuffer bytes(int count) {
        return allocate(count)
                .capacity(Math.max(1, count))
                .asByteBuffer()
                .limit(count)
                .order(ByteOrder.LITTLE_ENDIAN);
    }

    private Pointer allocate(long bytes) {
        Pointer memory = Pointer.calloc(bytes + CACHE_LINE, 1);
        if (memory == null || memory.isNull()) {
            throw new OutOfMemoryError("The system refused " + bytes + " bytes of native memory");
        }
        onClose(() -> Pointer.free(memory));
        long aligned = (memory.address() + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
        return new BytePointer(Matrix.pointerAt(aligned));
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
