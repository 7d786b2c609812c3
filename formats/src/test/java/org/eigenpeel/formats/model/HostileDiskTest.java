package org.eigenpeel.formats.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.eigenpeel.solver.result.Solution;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real processes, real signals and a real full disk. Mounting one needs root. */
@Tag("system")
@Timeout(120)
class HostileDiskTest {
    @TempDir
    Path temp;

    /** Replaces a model over and over, until it is stopped. */
    static final class Rewriter {
        public static void main(String[] arguments) {
            for (int turn = 0; ; turn++) {
                ModelFolder.write(Path.of(arguments[0]), Models.full(2 + turn % 5), () -> new byte[1]);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true, false, true, false, true})
    void aSignalLeavesOneWholeModel(boolean kill) throws IOException, InterruptedException {
        ModelFolder.write(temp, Models.full(1), () -> new byte[1]);
        long first = Files.getLastModifiedTime(temp.resolve("mean.npy")).toMillis();
        Process writer = start(Rewriter.class);
        try {
            await().atMost(Duration.ofSeconds(60))
                    .until(() ->
                            Files.getLastModifiedTime(temp.resolve("mean.npy")).toMillis() != first);
        } finally {
            (kill ? writer.destroyForcibly() : stop(writer)).waitFor();
        }
        Models.assertHolds(temp, Models.full((int) ModelFolder.read(temp).run().totalSeconds()));
    }

    /** Is in the middle of a draft when it is stopped. */
    static final class StalledWriter {
        public static void main(String[] arguments) throws IOException, InterruptedException {
            try (Draft draft = Draft.locking(Path.of(arguments[0]))) {
                Files.writeString(draft.folder().resolve("components.npy"), "half");
                System.out.println("writing");
                new CountDownLatch(1).await();
            }
        }
    }

    @Test
    void aPoliteSignalInTheMiddleOfAWriteLeavesNothingBehind() throws IOException, InterruptedException {
        Process writer = start(StalledWriter.class);
        try {
            assertThat(writer.inputReader().readLine()).isEqualTo("writing");
            assertThat(temp).isNotEmptyDirectory();
        } finally {
            stop(writer).waitFor();
        }
        assertThat(temp).isEmptyDirectory();
    }

    /** Writes a few models from each of two threads, once a line comes. Any failure shows in its exit status. */
    static final class Competitor {
        public static void main(String[] arguments) throws IOException {
            System.out.println("ready");
            System.in.read();
            Runnable writes = () -> IntStream.range(0, 15)
                    .forEach(
                            turn -> ModelFolder.write(Path.of(arguments[0], "model"), Models.full(1 + turn % 5), null));
            CompletableFuture<Void> other = CompletableFuture.runAsync(writes);
            writes.run();
            other.join();
        }
    }

    @Test
    void writersTakeTurnsAndAReaderAlwaysFindsOneWholeModel() throws IOException, InterruptedException {
        Path folder = temp.resolve("model");
        List<Process> writers = List.of(start(Competitor.class), start(Competitor.class), start(Competitor.class));
        try {
            for (Process writer : writers) {
                assertThat(writer.inputReader().readLine()).isEqualTo("ready");
            }
            for (Process writer : writers) {
                writer.getOutputStream().close();
            }
            await().atMost(Duration.ofSeconds(60)).until(() -> Files.exists(folder));
            do {
                Solution read = ModelFolder.read(folder);
                assertThat(read).usingRecursiveComparison().isEqualTo(Models.full((int)
                        read.run().totalSeconds()));
            } while (writers.stream().anyMatch(Process::isAlive));
            for (Process writer : writers) {
                assertThat(writer.waitFor())
                        .as(new String(writer.getErrorStream().readAllBytes()))
                        .isZero();
            }
        } finally {
            writers.forEach(Process::destroyForcibly);
        }
        assertThat(Models.names(folder)).isEqualTo(Models.FILES);
        assertThat(Models.names(temp)).containsExactly("model");
    }

    @Test
    void aKilledWriterLocksNobodyOut() throws IOException, InterruptedException {
        Process writer = start(StalledWriter.class);
        try {
            assertThat(writer.inputReader().readLine()).isEqualTo("writing");
        } finally {
            writer.destroyForcibly().waitFor();
        }
        ModelFolder.write(temp, Models.full(1), null);
        assertThat(Models.names(temp)).isEqualTo(Models.FILES);
    }

    private Process start(Class<?> program) throws IOException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        return new ProcessBuilder(
                        java, "-cp", System.getProperty("java.class.path"), program.getName(), temp.toString())
                .start();
    }

    private static Process stop(Process process) {
        process.destroy();
        return process;
    }

    @Test
    void aMountPointTakesModelsAndAFullOneLosesNothing() throws IOException, InterruptedException {
        run("mount", "-t", "tmpfs", "-o", "size=256k", "tmpfs", temp.toString());
        try {
            ModelFolder.write(temp, Models.full(1), null);
            ModelFolder.write(temp, Models.full(2), null);
            assertThatThrownBy(() -> ModelFolder.write(temp, Models.bare(100_000), null))
                    .isInstanceOf(UncheckedIOException.class)
                    .hasMessageContainingAll(temp.toString(), "No space left");
            Models.assertHolds(temp, Models.full(2));
            assertThat(Models.names(temp)).isEqualTo(Models.FILES);

            for (String name : List.of("scores.csv", "scores.npy")) {
                Path earlier = Files.writeString(temp.resolve(name), "earlier");
                try (RowWriter out = new RowWriter(Destination.file(earlier), List.of(), 100, RowWriter.UNKNOWN_ROWS)) {
                    assertThatThrownBy(() -> out.append(new double[100_000], 1000))
                            .hasMessageContainingAll(name, "No space left");
                }
                assertThat(earlier).hasContent("earlier");
            }
            assertThat(Models.names(temp)).noneMatch(name -> name.startsWith("."));
        } finally {
            run("umount", temp.toString());
        }
    }

    private static void run(String... command) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes());
        assertThat(process.waitFor()).as(output).isZero();
    }
}
