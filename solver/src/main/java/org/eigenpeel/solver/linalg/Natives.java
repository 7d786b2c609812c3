package org.eigenpeel.solver.linalg;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.FloatPointer;
import org.bytedeco.openblas.global.openblas_nolapack;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.nativeblas.NativeOps;
import org.nd4j.nativeblas.NativeOpsHolder;
import org.slf4j.LoggerFactory;

/**
 * A hold on the native libraries, which load in the background: BLAS quickly, then ND4J in about a second.
 *
 * <p>While a hold is open, BLAS runs on its caller's thread alone. Work is split over {@link Lanes} instead, since BLAS's
 * own threads spin between calls and starve the actors.
 */
public final class Natives implements AutoCloseable {
    private static final CompletableFuture<Boolean> BLAS = new CompletableFuture<>();
    private static int holds;
    private static int threadsBefore;

    private final CompletableFuture<Boolean> all = new CompletableFuture<>();

    private Natives() {}

    public static Natives hold() {
        // SLF4J complains when two threads start it at once.
        LoggerFactory.getILoggerFactory();
        Natives natives = new Natives();
        Thread loader = new Thread(natives::load, "eigenpeel-natives");
        loader.setDaemon(true);
        loader.start();
        return natives;
    }

    /** Loads BLAS alone. Two threads that initialise JavaCPP's classes at once can deadlock, so all come through here. */
    public static synchronized void loadBlas() {
        try {
            for (Class<?> type :
                    List.of(openblas_nolapack.class, BytePointer.class, DoublePointer.class, FloatPointer.class)) {
                Class.forName(type.getName(), true, type.getClassLoader());
            }
        } catch (ClassNotFoundException e) {
            throw new LinkageError("JavaCPP is missing", e);
        }
    }

    /** Java 17 compiles each read of a buffer as two slow calls, unless a class in their signatures happens to be loaded. */
    private static void letBuffersInline() {
        try {
            Class.forName("jdk.internal.misc.ScopedMemoryAccess$Scope", false, null);
        } catch (ClassNotFoundException laterJava) {
            // Its buffers do not use this class.
        }
    }

    private void load() {
        try {
            synchronized (Natives.class) {
                loadBlas();
                letBuffersInline();
                if ("1".equals(System.getenv("OMP_NUM_THREADS")) && "1".equals(System.getenv("OPENBLAS_NUM_THREADS"))) {
                    // ND4J sets BLAS's thread count as it starts. Only here will that not disturb a call under way.
                    BLAS.complete(true);
                }
                Nd4j.create(DataType.DOUBLE, 1).close();
                if (holds++ == 0) {
                    threadsBefore = openblas_nolapack.blas_get_num_threads();
                    openblas_nolapack.blas_set_num_threads(1);
                }
            }
            all.complete(true);
        } catch (RuntimeException | LinkageError e) {
            all.completeExceptionally(
                    new IllegalStateException("The native libraries did not load on this platform: " + e, e));
        }
    }

    /** Waits until {@link Arena#tile} and BLAS can be used. */
    public void awaitBlas() {
        CompletableFuture.anyOf(all, BLAS).join();
    }

    /** Waits until ND4J and LAPACK can be used too. */
    public void awaitAll() {
        all.join();
    }

    /** ND4J's native routines. It waits for a load that is under way, as a second thread in one could deadlock. */
    static synchronized NativeOps nd4jOps() {
        return NativeOpsHolder.getInstance().getDeviceNativeOps();
    }

    /** Lets BLAS use its own threads for one long call. */
    static <T> T withThreads(int count, Supplier<T> call) {
        openblas_nolapack.blas_set_num_threads(count);
        try {
            return call.get();
        } finally {
            openblas_nolapack.blas_set_num_threads(1);
        }
    }

    @Override
    public void close() {
        if (all.exceptionally(failure -> false).join()) {
            synchronized (Natives.class) {
                if (--holds == 0 && threadsBefore > 0) {
                    openblas_nolapack.blas_set_num_threads(threadsBefore);
                }
            }
        }
    }
}
