package org.eigenpeel.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.ReadOptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Files that the current pandas, pyarrow, h5py, anndata and Pillow write, against what NumPy holds. */
@Tag("system")
class FieldLibrariesTest {
    @TempDir
    static Path folder;

    @BeforeAll
    static void writeFiles() throws Exception {
        Path script =
                Path.of(FieldLibrariesTest.class.getResource("/fields/write.py").toURI());
        Process python = new ProcessBuilder(System.getenv("EIGENPEEL_PEERS") + "/bin/python", script.toString())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(python.getInputStream().readAllBytes(), UTF_8);
        assertThat(python.waitFor()).as(output).isZero();
    }

    static List<String> cases() throws IOException {
        return Files.readAllLines(folder.resolve("cases.tsv"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("cases")
    void eachIsReadExactlyOrRefusedWithItsCause(String line) {
        String[] cells = line.split("\t", -1);
        Path file = folder.resolve(cells[0]);
        ReadOptions options = FieldFiles.options(cells[1]);
        if (!cells[2].endsWith(".npy")) {
            Reading.refusal(() -> Reading.of(options, file)).contains(cells[0], cells[2]);
            return;
        }
        double[][] right = Reading.of(FieldFiles.options("missing=mean"), folder.resolve(cells[2]))
                .rows();
        try (Table table = Reading.open(options, file)) {
            Reading read = Reading.of(table, Share.WHOLE);
            assertThat(Arrays.deepEquals(read.rows(), right)).as(line).isTrue();
            assertThat(!table.splittable() || Arrays.deepEquals(Reading.inShares(table, 3), right))
                    .as(line)
                    .isTrue();
            assertThat(Arrays.deepEquals(Reading.asAJobDoes(table).rows(), right))
                    .as(line)
                    .isTrue();
            assertThat(table.shape().rows()).isEqualTo(right.length);
            assertThat(table.shape().sparse()).isEqualTo(Boolean.parseBoolean(cells[3]));
            if (!cells[4].isEmpty()) {
                assertThat(read.labels().get(right.length - 1)).containsExactly(cells[4].split(","));
            }
            if (!cells[5].isEmpty()) {
                assertThat(table.shape().columnNames()).endsWith(cells[5]);
            }
        }
    }

    @Test
    void plainDatasetsSayWhereTheirBytesLie() throws IOException {
        try (Table table = Reading.open(FieldFiles.options("array=whole/f4"), folder.resolve("latest.h5"));
                BlockReader reader = table.read(new Share(1, 2))) {
            ByteBuffer cells = ((DenseRows) reader.next()).cells();
            BlockReader.Region region = reader.region();
            assertThat(ByteBuffer.wrap(Files.readAllBytes(region.file()), (int) region.offset(), cells.limit()))
                    .isEqualTo(cells);
        }
    }

    @Test
    void damageEndsInRowsOrARefusal() throws Exception {
        Damaging.inSmallJvm(Stream.of(
                        "gaps-int8.parquet",
                        "f2-dictionary.parquet",
                        "f4-plain.parquet",
                        "i8-other.parquet",
                        "flat-f4-dictionary.parquet",
                        "spark/part-0.parquet",
                        "spark/part-2.parquet",
                        "small.h5ad",
                        "tenx.h5",
                        "packed.nc")
                .map(folder::resolve)
                .toList());
    }
}
