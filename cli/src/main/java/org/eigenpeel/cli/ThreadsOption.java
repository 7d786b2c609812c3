package org.eigenpeel.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How many threads compute. */
final class ThreadsOption {
    @Option(names = "--threads", paramLabel = "N", description = "Threads that compute. Default: all cores.")
    private @Nullable Integer threads;

    void set(@Nullable Integer count) {
        threads = count;
    }

    boolean given() {
        return threads != null;
    }

    int count() {
        return threads == null ? Runtime.getRuntime().availableProcessors() : threads;
    }
}
