package org.eigenpeel.formats.columns;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import org.eigenpeel.solver.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Any exception but a BadInputException fails these tests. */
@Timeout(60)
class DamagedFilesTest {
    private static final int COPIES = 60;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"snappy.parquet", "types.parquet", "survey.xlsx"})
    void truncatedFilesAreRefused(String name) throws IOException {
        byte[] bytes = Files.readAllBytes(Contents.fixture(name));
        Random random = new Random(1);
        for (int i = 0; i < COPIES; i++) {
            int length = i < 20 ? i : i < 30 ? bytes.length - (i - 19) : random.nextInt(bytes.length);
            assertThat(attempt(name, Arrays.copyOf(bytes, length)))
                    .as("%d bytes", length)
                    .isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "snappy.parquet,true",
        "zstd.parquet,false",
        "gzip.parquet,true",
        "lz4.parquet,false",
        "types.parquet,false",
        "survey.xlsx,true"
    })
    void corruptedFilesAreRefusedOrReadCleanly(String name, boolean checksummed) throws IOException {
        byte[] bytes = Files.readAllBytes(Contents.fixture(name));
        double[][] truth = attempt(name, bytes).orElseThrow().rows();
        Random random = new Random(2);
        int refused = 0;
        for (int i = 0; i < COPIES; i++) {
            Optional<Contents> contents = attempt(name, corrupted(bytes, random));
            refused += contents.isEmpty() ? 1 : 0;
            if (checksummed && contents.isPresent()) {
                assertThat(contents.get().rows()).isDeepEqualTo(truth);
            }
        }
        assertThat(refused).isPositive();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16"})
    void damagedTextIsRefusedOrReadCleanly(String charset) throws IOException {
        byte[] bytes =
                "Title\n\n,a,b,who\n0,1.5,\"1,200\",\"Zoë, M\"\n1,2.5,NA,\"x\ny\"\n2,-3e2,7,z\n".getBytes(charset);
        Random random = new Random(3);
        int refused = 0;
        for (int i = 0; i < 5 * COPIES; i++) {
            byte[] copy = i < bytes.length ? Arrays.copyOf(bytes, i) : corrupted(bytes, random);
            refused += attempt("t.csv", copy).isEmpty() ? 1 : 0;
        }
        assertThat(refused).isPositive();
    }

    @Test
    void anyJumbleOfCellsIsRefusedOrReadCleanly() throws IOException {
        String[] pieces = {
            ",", ",", ";", "\t", " ", "\n", "\n", "\r", "\"", "#", "# ", "a", "0", "1", "2.5", "NA", "sep=", "%"
        };
        Random random = new Random(4);
        int read = 0;
        for (int i = 0; i < 15 * COPIES; i++) {
            String text = random.ints(random.nextInt(20), 0, pieces.length)
                    .mapToObj(piece -> pieces[piece])
                    .collect(Collectors.joining());
            read += attempt("t.csv", text.getBytes(StandardCharsets.UTF_8)).isPresent() ? 1 : 0;
        }
        assertThat(read).isPositive();
    }

    private static byte[] corrupted(byte[] bytes, Random random) {
        byte[] copy = bytes.clone();
        int at = random.nextInt(bytes.length);
        int end = Math.min(bytes.length, at + 1 + random.nextInt(6));
        Arrays.fill(copy, at, end, (byte) (random.nextBoolean() ? 0xFF : random.nextInt(256)));
        return copy;
    }

    private Optional<Contents> attempt(String name, byte[] bytes) throws IOException {
        // Overwriting a file makes some file systems flush it to disk.
        Files.deleteIfExists(folder.resolve(name));
        Path file = Files.write(folder.resolve(name), bytes);
        try {
            return Optional.of(Contents.of(file, Contents.options()));
        } catch (BadInputException refusal) {
            assertThat(refusal).hasMessageContaining(name);
            return Optional.empty();
        } catch (RuntimeException crash) {
            throw new AssertionError(
                    new String(bytes, 0, Math.min(bytes.length, 100), StandardCharsets.ISO_8859_1), crash);
        }
    }
}
