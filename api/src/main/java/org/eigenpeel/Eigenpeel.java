package org.eigenpeel;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.eigenpeel.solver.settings.Resources;
import org.jspecify.annotations.Nullable;

/**
 * Runs fits, in this JVM or on a cluster. One instance serves any number of fits, from any thread.
 *
 * <pre>{@code
 * try (Eigenpeel eigenpeel = Eigenpeel.local()) {
 *     Model model = eigenpeel.fit(Data.of(rows), Settings.builder().components(2).build());
 * }
 * }</pre>
 */
public final class Eigenpeel implements AutoCloseable {
    static {
        QuietStart.arrange();
    }

    private final Backend backend;
    private final AtomicBoolean closed = new AtomicBoolean();

    private Eigenpeel(Backend backend) {
        this.backend = backend;
    }

    /** Computes in this JVM, on all cores and within {@link #defaultMemory}. No port is opened. */
    public static Eigenpeel local() {
        return local(defaultMemory(), Runtime.getRuntime().availableProcessors());
    }

    /**
     * Computes in this JVM. The first call takes a second or so, to load ND4J.
     *
     * @param memory the bytes that the whole process may use; rows that do not fit are read again each round
     */
    public static Eigenpeel local(long memory, int threads) {
        return InputException.from(() -> new Eigenpeel(new LocalBackend(new Resources(memory, threads))));
    }

    /** Submits to the cluster that has nodes at these HTTP addresses. When one does not answer, the next is tried. */
    public static Eigenpeel cluster(List<URI> urls) {
        return cluster(urls, null, null);
    }

    /**
     * Submits to a secured cluster.
     *
     * @param token the bearer token, if the nodes ask for one
     * @param caCertificate a PEM file with the authority behind the nodes' certificates, if the JVM does not trust it
     */
    public static Eigenpeel cluster(List<URI> urls, @Nullable String token, @Nullable Path caCertificate) {
        return InputException.from(() -> new Eigenpeel(new ClusterBackend(List.copyOf(urls), token, caCertificate)));
    }

    /** 80% of the machine's memory, or of the container's, in bytes. */
    public static long defaultMemory() {
        return ((OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean()).getTotalMemorySize() / 5 * 4;
    }

    /** Runs a fit to its end. It throws as {@link Fit#await} does. */
    public Model fit(Data data, Settings settings) {
        return start(data, settings, Listener.SILENT).await();
    }

    /**
     * Starts a fit, and returns once the data is opened or uploaded.
     *
     * @throws InputException if the data cannot be opened
     */
    public Fit start(Data data, Settings settings, Listener listener) {
        return InputException.from(() -> open().start(data, settings, listener));
    }

    /**
     * Follows a job that was submitted to this cluster earlier, by its {@link Fit#id}. It may be queued, running or done.
     *
     * @throws UnsupportedOperationException if this instance is local
     */
    public Fit attach(String id, Listener listener) {
        return open().attach(id, listener);
    }

    /**
     * How a fit would be run, with the estimates of time and memory behind that choice, as lines for people to read.
     *
     * @throws UnsupportedOperationException if this instance is not local
     */
    public List<String> explain(Data data, Settings settings) {
        return InputException.from(() -> open().explain(data, settings));
    }

    private Backend open() {
        if (closed.get()) {
            throw new IllegalStateException("this Eigenpeel is closed");
        }
        return backend;
    }

    /** Cancels the local fits that still run, and waits for its threads to end. Jobs on a cluster go on. */
    @Override
    public void close() {
        if (!closed.getAndSet(true)) {
            backend.close();
        }
    }
}
