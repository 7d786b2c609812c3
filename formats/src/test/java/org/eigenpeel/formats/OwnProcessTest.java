package org.eigenpeel.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.Missing;
import org.eigenpeel.solver.settings.ReadOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What only a JVM of its own can show: which classes it loads, how small its heap may be, and what it leaves behind. */
@Timeout(120)
class OwnProcessTest {
    @TempDir
    Path folder;

    @TempDir
    Path scratch;

    /** Prints the count of rows and the sum of the cells of each input. */
    static final class Summer {
        public static void main(String[] inputs) {
            for (String input : inputs) {
                try (Table table = Tables.open(
                                List.of(input),
                                ReadOptions.builder().missing(Missing.MEAN).build());
                        BlockReader reader = table.read(Share.WHOLE)) {
                    Gaps.ColumnSums sums = Gaps.sums(reader, Room.NEW_EACH_TIME);
                    System.out.println(sums.rows() + " rows sum to "
                            + (long) Arrays.stream(sums.sum()).sum());
                } catch (BadInputException e) {
                    System.out.println("refused: " + e.getMessage());
                }
            }
        }
    }

    private Process start(String option, String... inputs) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Djava.io.tmpdir=" + scratch,
                option,
                Summer.class.getName()));
        command.addAll(List.of(inputs));
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
        return builder.start();
    }

    private String output(String option, Path... inputs) throws IOException {
        Process process = start(option, Stream.of(inputs).map(Path::toString).toArray(String[]::new));
        return new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }

    @Test
    void smallInputsLoadNoHeavyClasses() throws IOException {
        Path idx = Reading.write(folder, "a.gz", SampleFiles.gzip(SampleFiles.idx(new double[][] {{1, 2}}, 8, "|u1")));
        Path csv = Reading.write(folder, "b.csv", SampleFiles.text("x,y\n1,2\n4,3\n"));
        List<String> lines = output("-verbose:class", idx, csv).lines().toList();
        assertThat(lines).contains("1 rows sum to 3", "2 rows sum to 10");
        assertThat(lines)
                .filteredOn(line ->
                        line.matches("\\S+ org\\.(nd4j|bytedeco|apache|dhatim|eigenpeel.data.(parquet|sheet)).*"))
                .isEmpty();
    }

    @Test
    void moreEntriesThanTheHeapHoldsAreSorted() throws IOException {
        int size = 1500;
        Path file = folder.resolve("ones.mtx");
        try (BufferedWriter out = Files.newBufferedWriter(file)) {
            out.write("%%MatrixMarket matrix coordinate pattern symmetric\n");
            out.write(size + " " + size + " " + size * (size + 1) / 2 + "\n");
            for (int column = 1; column <= size; column++) {
                for (int row = column; row <= size; row++) {
                    out.write(row + " " + column + "\n");
                }
            }
        }
        // In memory, 2.25 million entries and the room to sort them would take 72 MB.
        assertThat(output("-Xmx48m", file)).contains("1500 rows sum to 2250000");
        assertThat(scratch).isEmptyDirectory();
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aSignalRemovesTheSpool() throws Exception {
        Process process = start("-Xmx48m", "-");
        try {
            process.getOutputStream().write(SampleFiles.text("1 1:1\n".repeat(5000)));
            process.getOutputStream().flush();
            await().atMost(Duration.ofSeconds(60)).until(() -> scratch.toFile().list().length > 0);
            // Unlike the process's own destroy(), this leaves the pipe open.
            process.toHandle().destroy();
            assertThat(process.waitFor()).isNotZero();
            assertThat(scratch).isEmptyDirectory();
        } finally {
            process.destroyForcibly();
        }
    }

    @Test
    void aTemporaryFolderThatCannotBeWrittenIsNamed() throws IOException {
        Path file =
                Reading.write(folder, "a", SampleFiles.gzip(SampleFiles.npy(SampleFiles.matrix(2, 2, 1), "<f8", true)));
        assertThat(output("-Djava.io.tmpdir=" + scratch.resolve("gone"), file))
                .contains("refused: Cannot write a temporary file", "gone", "java.io.tmpdir");
    }
}
