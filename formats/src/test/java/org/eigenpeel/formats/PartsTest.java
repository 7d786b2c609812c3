package org.eigenpeel.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.eigenpeel.formats.Reading.refusal;
import static org.eigenpeel.formats.SampleFiles.npy;
import static org.eigenpeel.formats.SampleFiles.text;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.ReadOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PartsTest {
    private static final double[][] MATRIX = SampleFiles.matrix(1200, 4, 1);

    @TempDir
    Path folder;

    private static double[][] rows(int from, int to) {
        return Arrays.copyOfRange(MATRIX, from, to);
    }

    private void writeUnevenParts() {
        Reading.write(folder, "part-1.npy", npy(rows(0, 1), "|u1", false));
        Reading.write(folder, "part-2.npy", npy(rows(1, 1100)));
        Reading.write(folder, "part-3.npy", npy("<f8", false, "0, 4", new byte[0]));
        Reading.write(folder, "part-10.npy.gz", SampleFiles.gzip(npy(rows(1100, 1150), "<i2", true)));
        Reading.write(folder, "year=2020/part-0.npy", npy(rows(1150, 1200), "<f4", false));
        for (String other : List.of("_SUCCESS", ".DS_Store", "part-1.npy.crc", "_temporary/part-0.npy")) {
            Reading.write(folder, other, text("not data"));
        }
        Reading.write(folder, "part-4.npy", new byte[0]);
    }

    @Test
    void aFolderIsOneTableInNaturalOrder() {
        writeUnevenParts();
        Reading reading = Reading.of(folder);
        assertThat(reading.rows()).isDeepEqualTo(MATRIX);
        assertThat(reading.shape().rows()).isEqualTo(1200);
        assertThat(reading.places().get(1101)).endsWith("part-10.npy.gz, row 2");
    }

    @Test
    void partsOfDifferentTypesCanBeTransposed() {
        writeUnevenParts();
        try (Table table = Reading.open(ReadOptions.builder().transpose(true).build(), folder)) {
            assertThat(Reading.inShares(table, 3)).isDeepEqualTo(SampleFiles.transposed(MATRIX));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 7, 64})
    void sharesGiveEveryRowOnceAndSplitALargePart(int count) {
        writeUnevenParts();
        try (Table table = Reading.open(ReadOptions.DEFAULTS, folder)) {
            assertThat(Reading.inShares(table, count)).isDeepEqualTo(MATRIX);
            assertThat(Reading.of(table, new Share(0, count)).rows().length).isBetween(960 / count, 1300 / count);
        }
    }

    @Test
    void aShareOpensOnlyItsOwnFiles() throws IOException {
        Path first = Reading.write(folder, "a", npy(rows(0, 600)));
        Reading.write(folder, "b", npy(rows(600, 1200)));
        try (Table table = Reading.open(ReadOptions.DEFAULTS, folder)) {
            Files.delete(first);
            assertThat(Reading.of(table, new Share(1, 2)).rows()).isDeepEqualTo(rows(600, 1200));
        }
    }

    @Test
    void manyPartsHoldFewDescriptors() throws IOException {
        Path descriptors = Path.of("/proc/self/fd");
        assumeTrue(Files.isDirectory(descriptors));
        IntStream.range(0, 300).forEach(row -> Reading.write(folder, "p" + row, npy(rows(row, row + 1))));
        int before = descriptors.toFile().list().length;
        try (Table table = Reading.open(ReadOptions.DEFAULTS, folder);
                BlockReader reader = table.read(Share.WHOLE)) {
            IntStream.range(0, 299).forEach(row -> reader.next());
            assertThat(descriptors.toFile().list().length).isLessThan(before + 30);
        }
    }

    @Test
    void libsvmPartsShareOneWidthAndBase() {
        Reading.write(folder, "a.svm", text("1 2:5\n"));
        Reading.write(folder, "b.svm", text("2 0:6\n"));
        Reading.write(folder, "c.svm", text("3\n"));
        Reading.write(folder, "d.svm", text("4 3:7\n"));
        double[][] expected = {{0, 0, 5, 0}, {6, 0, 0, 0}, {0, 0, 0, 0}, {0, 0, 0, 7}};
        try (Table table = Reading.open(ReadOptions.DEFAULTS, folder)) {
            assertThat(Reading.inShares(table, 3)).isDeepEqualTo(expected);
            Reading settled = Reading.of(table.settle(ReadOptions.DEFAULTS), folder);
            assertThat(settled.rows()).isDeepEqualTo(expected);
            assertThat(settled.labels().get(3)).containsExactly("4");
        }
    }

    @Test
    void partsThatDisagreeAreRefusedWithTheDifference() {
        Path narrow = Reading.write(folder, "narrow", npy(SampleFiles.matrix(2, 3, 1)));
        Path wide = Reading.write(folder, "wide", npy(rows(0, 2)));
        Path sparse = Reading.write(folder, "sparse", SampleFiles.mtx(rows(0, 2)));
        refusal(() -> Reading.of(narrow, wide)).contains("narrow", "wide has 4 columns, not 3");
        refusal(() -> Reading.of(wide, sparse)).contains("is sparse, not dense");
    }

    @Test
    void namedPartsAreComparedByName() {
        Path first = Reading.write(folder, "a.csv", text("x,y,kind\n1,2,p\n3,5,q\n"));
        Path headerOnly = Reading.write(folder, "b.csv", text("x,y,kind\n"));
        Path same = Reading.write(folder, "c.csv", text("kind,x,y\nr,6,7\ns,9,8\n"));
        Path other = Reading.write(folder, "d.csv", text("x,z,kind\n1,2,p\n3,5,q\n"));
        Reading reading = Reading.of(first, headerOnly, same);
        assertThat(SampleFiles.flat(reading.rows())).containsExactly(1, 2, 3, 5, 6, 7, 9, 8);
        assertThat(reading.labels().get(2)).containsExactly("r");
        refusal(() -> Reading.of(first, other))
                .contains("lacks the numeric column 'y' and adds the numeric column 'z'");
    }
}
