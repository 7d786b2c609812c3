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
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real signals and a real full disk. Mounting one needs root. */
@Tag("system")
@Timeout(120)
class HostileDiskTest {
    @TempDir
    Path temp;

    /** Replaces a model over and over, until it is stopped. */
    static final class Rewriter {
        public static void main(String[] arguments) {
            for (int turn = 0; ; turn++) {
                ModelFolder.write(Path.of(arguments[0]), Models.full(2 + turn % 5), "page");
            }
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true, false, true, false, true})
    void aSignalLeavesOneWholeModel(boolean kill) throws IOException, InterruptedException {
        ModelFolder.write(temp, Models.full(1), "page");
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
    static final class Dawdler {
        public static void main(String[] arguments) throws IOException, InterruptedException {
            try (Draft draft = Draft.in(Path.of(arguments[0]))) {
                Files.writeString(draft.folder().resolve("components.npy"), "half");
                System.out.println("writing");
                new CountDownLatch(1).await();
            }
        }
    }

    @Test
    void aPoliteSignalInTheMiddleOfAWriteLeavesNoLitter() throws IOException, InterruptedException {
        Process writer = start(Dawdler.class);
        try {
            assertThat(writer.inputReader().readLine()).isEqualTo("writing");
            assertThat(temp).isNotEmptyDirectory();
        } finally {
            stop(writer).waitFor();
        }
        assertThat(temp).isEmptyDirectory();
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
            assertThat(Models.names(temp)).isEqualTo(ModelFolder.REQUIRED);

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
