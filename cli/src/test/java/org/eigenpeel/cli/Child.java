package org.eigenpeel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** A process of the test's own, with its output in files. Closing ends it. */
final class Child implements AutoCloseable {
    static final Path LAUNCHER = Run.ROOT.resolve("bin/eigenpeel");

    private final Process process;
    private final Path out;
    private final Path err;

    Child(Path folder, Map<String, String> environment, Object... command) throws IOException {
        out = Files.createTempFile(folder, "out", ".txt");
        err = Files.createTempFile(folder, "err", ".txt");
        ProcessBuilder builder = new ProcessBuilder(Run.words(command))
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment().remove("EIGENPEEL_OPTS");
        builder.environment().putAll(environment);
        process = builder.start();
    }

    static Run run(Path folder, Map<String, String> environment, Object... command)
            throws IOException, InterruptedException {
        try (Child child = new Child(folder, environment, command)) {
            child.input().close();
            return child.finish();
        }
    }

    OutputStream input() {
        return process.getOutputStream();
    }

    void awaitNotice(String text) {
        await().atMost(Duration.ofMinutes(2))
                .until(() -> !process.isAlive() || Files.readString(err).contains(text));
        assertThat(err).content().contains(text);
    }

    /** Waits until the process has used this much more processor time. */
    void awaitWork(Duration more) {
        Duration wanted = process.info().totalCpuDuration().orElseThrow().plus(more);
        await().atMost(Duration.ofMinutes(2))
                .until(() -> process.info().totalCpuDuration().orElseThrow().compareTo(wanted) > 0);
    }

    void signal(String name) throws IOException, InterruptedException {
        assertThat(new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())
                        .start()
                        .waitFor())
                .isZero();
    }

    Run finish() throws IOException, InterruptedException {
        assertThat(process.waitFor(3, TimeUnit.MINUTES)).as("the process ends").isTrue();
        return new Run(process.exitValue(), Files.readString(out), Files.readString(err));
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
