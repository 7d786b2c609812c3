package org.eigenpeel.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A process that a test started, with its output in a file. */
record Launched(Process process, Path log) {
    static final String EIGENPEEL =
            Path.of(System.getProperty("project.root"), "bin/eigenpeel").toString();

    /** Each of {@code words} is an argument, or a list of them. */
    static List<String> command(Object... words) {
        return Stream.of(words)
                .flatMap(word -> word instanceof List<?> list ? list.stream() : Stream.of(word))
                .map(String::valueOf)
                .toList();
    }

    static Launched start(Path log, Object... words) {
        try {
            Files.createDirectories(log.getParent());
            return new Launched(
                    new ProcessBuilder(command(words))
                            .redirectErrorStream(true)
                            .redirectOutput(log.toFile())
                            .start(),
                    log);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Runs a short command; empty if it failed. */
    static Optional<String> attempt(Object... words) {
        try {
            Process process = new ProcessBuilder(command(words))
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            String output =
                    new String(process.getInputStream().readAllBytes(), java.nio.charset.StandardCharsets.UTF_8);
            return process.onExit().join().exitValue() == 0 ? Optional.of(output) : Optional.empty();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static String run(Object... words) {
        return attempt(words).orElseThrow(() -> new AssertionError(command(words) + " failed"));
    }

    void signal(String name) {
        run("kill", "-" + name, process.pid());
    }

    void kill() {
        process.destroyForcibly().onExit().join();
    }

    int exitStatus() {
        return process.onExit().orTimeout(4, TimeUnit.MINUTES).join().exitValue();
    }

    /** Waits for this exit status, and gives the output. */
    String expect(int status) {
        assertThat(exitStatus()).as(this::output).isEqualTo(status);
        return output();
    }

    String output() {
        try {
            return Files.readString(log);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
