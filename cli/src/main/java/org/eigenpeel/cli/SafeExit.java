package org.eigenpeel.cli;

import java.io.IOException;
import java.time.Duration;
import org.eigenpeel.solver.linalg.Cores;
import org.jline.utils.Signals;
import org.slf4j.LoggerFactory;

/**
 * Keeps an interrupted job from crashing or hanging the JVM. As a process exits, OpenBLAS ends its threads and frees its
 * buffers, even under a call that is still running. So the exit waits for such calls. If one is too long, a signal ends the
 * process without that clean-up.
 */
public final class SafeExit {

    // The other shutdown hooks, which remove temporary files, run meanwhile.
    private static final Duration PATIENCE = Duration.ofSeconds(2);

    private SafeExit() {}

    static void install() {
        installAfter(() -> {});
    }

    /** For a process that needs its cores until {@code windingDown} returns. */
    public static void installAfter(Runnable windingDown) {
        Runtime.getRuntime()
                .addShutdownHook(new Thread(
                        () -> {
                            windingDown.run();
                            awaitNativeCalls();
                        },
                        "eigenpeel-exit"));
    }

    private static void awaitNativeCalls() {
        if (!Cores.retireAll(PATIENCE)) {
            // The JVM names the thread that handles a signal after it.
            boolean byCtrlC = Thread.getAllStackTraces().keySet().stream()
                    .anyMatch(thread -> thread.getName().startsWith("SIGINT"));
            dieOf(byCtrlC ? "INT" : "TERM");
        }
    }

    /** A shell reports the same status as for an exit that the JVM handles. */
    private static void dieOf(String name) {
        Signals.registerDefault(name);
        try {
            // Java itself can raise only the signals that it handles.
            new ProcessBuilder(
                            "sh",
                            "-c",
                            "kill -s " + name + " " + ProcessHandle.current().pid())
                    .start()
                    .onExit()
                    .join();
        } catch (IOException noShell) {
            LoggerFactory.getLogger(SafeExit.class).debug("Exiting with a native call under way", noShell);
        }
    }
}
