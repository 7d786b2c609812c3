package org.eigenpeel.solver.linalg;

import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas_nolapack;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.factory.Nd4j;

/**
 * A hold on the native libraries. While one is open, BLAS runs on its caller's thread alone: work is split over
 * {@link Lanes} instead, since BLAS's own threads spin between calls and starve the actors.
 */
public final class Natives implements AutoCloseable {
    private static int holds;
    private static int threadsBefore;

    private Natives() {}

    /** Loads BLAS and ND4J, which takes about a second the first time. */
    public static Natives hold() {
        Loader.load(openblas_nolapack.class);
        // ND4J sets the thread count as it starts, so it has to start first.
        Nd4j.create(DataType.DOUBLE, 1).close();
        synchronized (Natives.class) {
            if (holds++ == 0) {
                threadsBefore = openblas_nolapack.blas_get_num_threads();
                openblas_nolapack.blas_set_num_threads(1);
            }
        }
        return new Natives();
    }

    @Override
    public void close() {
        synchronized (Natives.class) {
            if (--holds == 0 && threadsBefore > 0) {
                openblas_nolapack.blas_set_num_threads(threadsBefore);
            }
        }
    }
}
