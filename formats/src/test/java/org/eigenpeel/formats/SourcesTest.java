package org.eigenpeel.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.eigenpeel.formats.Reading.refusal;
import static org.eigenpeel.formats.SampleFiles.gzip;
import static org.eigenpeel.formats.SampleFiles.join;
import static org.eigenpeel.formats.SampleFiles.text;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.Missing;
import org.eigenpeel.solver.settings.ReadOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SourcesTest {
    private static final double[][] MATRIX = SampleFiles.matrix(900, 3, 1);
    private static final byte[] NPY = SampleFiles.npy(MATRIX);

    @TempDir
    Path folder;

    private Path file(byte[] bytes) {
        return Reading.write(folder, "data", bytes);
    }

    @Test
    void missingAndEmptyInputs() {
        refusal(() -> Reading.of(folder.resolve("gone.npy"))).contains("gone.npy does not exist");
        refusal(() -> Reading.of(folder)).contains("holds no data files");
        refusal(() -> Reading.of(file(new byte[0]))).contains("data is empty");
        refusal(() -> Reading.of(file(gzip(new byte[0])))).contains("data is empty");
        refusal(() -> Reading.piped(new byte[0], ReadOptions.DEFAULTS)).contains("standard input is empty");
        refusal(() -> Tables.open(List.of(""), ReadOptions.DEFAULTS)).contains("empty");
    }

    @Test
    void anUnreadableFile() {
        Path file = file(NPY);
        assumeTrue(file.toFile().setReadable(false, false) && !Files.isReadable(file));
        refusal(() -> Reading.of(file)).contains("permission denied");
    }

    @Test
    void everyGzipMemberIsReadAndChecked() {
        byte[] first = gzip(Arrays.copyOf(NPY, 5000));
        byte[] both = join(join(first, gzip(new byte[0])), gzip(Arrays.copyOfRange(NPY, 5000, NPY.length)));
        assertThat(Reading.of(file(join(both, new byte[512]))).rows()).isDeepEqualTo(MATRIX);
        try (Table table = Reading.piped(both, ReadOptions.DEFAULTS)) {
            assertThat(Reading.of(table, Share.WHOLE).rows()).isDeepEqualTo(MATRIX);
        }
        byte[] rows = gzip(text("1 1:1\n2 1:2\n"));
        refusal(() -> Reading.of(file(join(rows, Arrays.copyOfRange(rows, 1, rows.length)))))
                .contains("not gzip");
        both[both.length - 6] ^= 1;
        refusal(() -> Reading.of(file(both))).contains("checksum");
    }

    @Test
    void aPipeGivesOnePassUnlessMeansAreNeeded() {
        try (Table table = Reading.piped(NPY, ReadOptions.DEFAULTS)) {
            assertThat(table.onePass()).isTrue();
            assertThat(table.splittable()).isFalse();
            Reading.of(table, Share.WHOLE);
            refusal(() -> Reading.of(table, Share.WHOLE)).contains("only once");
        }
        Path spool;
        try (Table table = Reading.piped(
                        NPY, ReadOptions.builder().missing(Missing.MEAN).build());
                BlockReader reader = table.read(Share.WHOLE)) {
            assertThat(table.onePass()).isFalse();
            reader.next();
            spool = reader.region().file();
            assertThat(spool).hasBinaryContent(NPY);
            assertThat(Reading.of(table, Share.WHOLE).rows()).isDeepEqualTo(MATRIX);
        }
        assertThat(spool).doesNotExist();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    @DisabledOnOs(OS.WINDOWS)
    @Timeout(60)
    void aNamedPipeAloneOrAsAPart(boolean asPart) throws Exception {
        Path fifo = folder.resolve("fifo");
        assertThat(new ProcessBuilder("mkfifo", fifo.toString()).start().waitFor())
                .isZero();
        CompletableFuture<Path> writer = CompletableFuture.supplyAsync(() -> Reading.write(folder, "fifo", NPY));
        double[][] rows = (asPart ? Reading.of(fifo, file(NPY)) : Reading.of(fifo)).rows();
        writer.get();
        assertThat(rows.length).isEqualTo(asPart ? 1800 : 900);
        assertThat(Arrays.copyOf(rows, 900)).isDeepEqualTo(MATRIX);
    }

    @ParameterizedTest
    @CsvSource({"04224D18, lz4", "43444601, NetCDF", "D0CF11E0A1B11AE1, .xls", "800495, pickle"})
    void knownStrangersAreRefusedByName(String magic, String name) {
        refusal(() -> Reading.of(file(join(HexFormat.of().parseHex(magic), new byte[40]))))
                .contains(name);
    }

    @Test
    void aZipOfSomethingElseIsRefusedByName() {
        refusal(() -> Reading.of(file(SampleFiles.zip(Map.of("a.csv", text("1,2\n"))))))
                .contains("zip archive");
    }
}
