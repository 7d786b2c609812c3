package org.eigenpeel.solver.operator;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.eigenpeel.solver.operator.SparseKernel.Band;
import org.eigenpeel.solver.rows.Shape;

/** Has the JIT compile the sparse kernel while the rows are read. Until it has, a product takes several times as long. */
public final class KernelWarmUp {
    private static final long LEAST_BYTES = 1 << 20;
    private static final int ENTRIES = 256;
    private static final int CALLS = 500;
    private static final AtomicBoolean BEGUN = new AtomicBoolean();

    private KernelWarmUp() {}

    /** For products with this many {@code vectors}. It returns at once. Few rows are not worth it. */
    public static void beginFor(Shape shape, Route route, int vectors) {
        if (shape.sparse() && shape.bytes() >= LEAST_BYTES && !route.formsMatrix() && !BEGUN.getAndSet(true)) {
            Thread thread = new Thread(() -> run(vectors, route != Route.MATRIX), "eigenpeel-warm-up");
            thread.setDaemon(true);
            thread.start();
        }
    }

    private static void run(int count, boolean bothWays) {
        int registers = Strip.registersFor(count, false);
        SparseKernel kernel = Strip.Kernels.BY_REGISTERS.get(registers - 1);
        SparseKernel.Layout layout = new SparseKernel.Layout(registers * kernel.register(false), 0, 0);
        Band band = Band.copyOf(
                0,
                List.of(),
                IntStream.range(0, ENTRIES).toArray(),
                new double[ENTRIES],
                ENTRIES,
                ByteBuffer.allocateDirect(ENTRIES * Band.ENTRY_BYTES));
        double[] vectors = new double[layout.width()];
        double[] scores = new double[ENTRIES * layout.width()];
        for (int call = 0; call < CALLS; call++) {
            kernel.multiply(band, vectors, scores, layout);
        }
        for (int call = 0; bothWays && call < CALLS; call++) {
            kernel.multiplyTransposed(band, scores, vectors, layout);
        }
    }
}
