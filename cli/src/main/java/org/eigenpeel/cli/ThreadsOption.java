package org.eigenpeel.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --threads}, for commands that take no {@code --memory}. */
final class ThreadsOption {
    @Option(names = "--threads", paramLabel = "N", description = ResourceOptions.THREADS)
    private @Nullable Integer threads;

    int count() {
        return threads == null ? Runtime.getRuntime().availableProcessors() : threads;
    }
}
