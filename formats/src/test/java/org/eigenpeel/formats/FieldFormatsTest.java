package org.eigenpeel.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.eigenpeel.formats.FieldFiles.options;
import static org.eigenpeel.formats.FieldFiles.text;
import static org.eigenpeel.formats.Reading.refusal;
import static org.eigenpeel.formats.Reading.write;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.Missing;
import org.eigenpeel.solver.settings.ReadOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FieldFormatsTest {
    private static final double NAN = Double.NaN;
    private static final ReadOptions GAPS = options("missing=mean");

    @TempDir
    Path folder;

    private static double[][] embeddings(int rows, int columns) {
        Random random = new Random(rows);
        return Stream.generate(() ->
                        random.ints(columns, -64, 64).mapToDouble(i -> i / 64.0).toArray())
                .limit(rows)
                .toArray(double[][]::new);
    }

    private static Reading readsAs(double[][] right, Path input) {
        try (Table table = Reading.open(GAPS, input)) {
            Reading read = Reading.of(table, Share.WHOLE);
            assertThat(Arrays.deepEquals(read.rows(), right))
                    .as("the rows of %s", input)
                    .isTrue();
            for (int shares = 2; table.splittable() && shares < 12; shares += 3) {
                assertThat(Arrays.deepEquals(Reading.inShares(table, shares), right))
                        .as("%d shares of %s", shares, input)
                        .isTrue();
            }
            return read;
        }
    }

    @ParameterizedTest
    @CsvSource({
        "1,5,0,true",
        "7,9,0.2,true",
        "1030,13,0,true",
        "34002,3,0.01,true",
        "42000,3,0,true",
        "6,7,0.2,false",
        "8,4,0,false"
    })
    void genotypesAreReadByRowsAndByColumns(int samples, int variants, double missing, boolean byVariant) {
        double[][] counts = FieldFiles.counts(samples, variants, missing);
        Path bed = FieldFiles.plink(folder, counts, byVariant);
        Reading read = readsAs(counts, bed);
        assertThat(read.labels().get(samples - 1)).containsExactly("s" + (samples - 1), "f" + (samples - 1));
        assertThat(read.shape().columnNames()).startsWith("1:5", "rs1");
        try (Table table = Reading.open(ReadOptions.DEFAULTS, bed)) {
            assertThat(table.settle(ReadOptions.DEFAULTS).missing()).isEqualTo(Missing.MEAN);
            assertThat(table.settle(options("missing=drop")).missing()).isEqualTo(Missing.DROP);
            assertThat(table.byColumns() != null).isEqualTo(byVariant);
            if (byVariant) {
                DenseRows block = table.byColumns().read(1, 3, ByteBuffer.allocateDirect(16 * samples));
                assertThat(block.type()).isEqualTo(missing == 0 ? CellType.INT8 : CellType.FLOAT32);
                double[] column = new double[samples];
                block.copyRow(1, column);
                assertThat(column)
                        .isEqualTo(Stream.of(counts).mapToDouble(row -> row[2]).toArray());
            }
        }
    }

    @Test
    void aPlinkSetGoesByAnyOfItsNamesAndMustBeWhole() throws IOException {
        double[][] counts = FieldFiles.counts(7, 30, 0.1);
        Path bed = FieldFiles.plink(folder, counts, true);
        for (String name : List.of("set.1", "set.1.fam", "")) {
            readsAs(counts, folder.resolve(name));
            assertThat(InputPaths.needed(folder.resolve(name).toString()))
                    .containsExactly(bed.toString(), folder + "/set.1.bim", folder + "/set.1.fam");
        }
        text(folder, "set.1.fam", "a b 0 0 0 0\n".repeat(6));
        try (Table table = Reading.open(GAPS, bed)) {
            assertThat(table.notices()).anyMatch(notice -> notice.contains("more calls"));
        }
        text(folder, "set.1.fam", "a b 0 0 0 0\n".repeat(9));
        refusal(() -> Reading.of(bed)).contains("has 63 bytes", "9 samples", "need 93");
        Files.delete(folder.resolve("set.1.bim"));
        refusal(() -> Reading.of(bed)).contains("no .bim");
    }

    @ParameterizedTest
    @CsvSource({"true,false", "false,false", "true,true"})
    void anyWordIsAName(boolean header, boolean binary) {
        double[][] rows = embeddings(1100, 25);
        byte[] bytes = FieldFiles.words(rows, header, binary);
        Reading read = readsAs(rows, write(folder, "words", bytes));
        IntStream.range(0, 6)
                .forEach(i -> assertThat(read.labels().get(1096 - 8 + i)).containsExactly(FieldFiles.word(i)));
        try (Table table = Reading.piped(bytes, ReadOptions.DEFAULTS)) {
            assertThat(Reading.of(table, Share.WHOLE).rows()).isDeepEqualTo(rows);
        }
        refusal(() -> Reading.of(write(folder, "cut", Arrays.copyOf(bytes, bytes.length - 30))))
                .contains(header && !binary ? "line 1101" : "1100");
    }

    @Test
    void wordVectorsAreNotConfusedWithTables() {
        String waves = IntStream.range(0, 30).mapToObj(i -> " " + (i - 2) / 4.0).collect(Collectors.joining());
        try (Table table = Reading.open(GAPS, text(folder, "a.txt", "id" + waves + "\nA" + waves + "\nB" + waves))) {
            assertThat(table.labelNames()).doesNotContain("word");
        }
        Path named = text(folder, "d.txt", ("A" + " 1.5 -0.5".repeat(13) + "\n").repeat(3));
        assertThat(Reading.of(options("exclude=1"), named).rows()).hasDimensions(3, 26);
        readsAs(new double[][] {{3, 1}, {2, 5}, {4, 4}}, text(folder, "b.txt", "3 1\n2 5\n4 4\n"));
        refusal(() -> Reading.of(text(folder, "c.vec", "2 2\na 1.0 2.0\nb 1.0 2.0 3.0\n")))
                .contains("line 3", "more than a word and 2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"fvecs", "ivecs", "bvecs", "fbin", "u8bin", "i8bin"})
    void searchVectorsAreRead(String extension) {
        double[][] rows = FieldFiles.counts(1100, 6, 0);
        byte[] bytes = FieldFiles.vecs(rows, extension);
        readsAs(rows, write(folder, "a." + extension, bytes));
        readsAs(rows, write(folder, "a." + extension + ".gz", SampleFiles.gzip(bytes)));
        if (extension.endsWith("vecs")) {
            bytes[bytes.length / 2]++;
            refusal(() -> Reading.of(write(folder, "b." + extension, bytes))).contains("row 551 has 7 numbers");
        }
    }

    @Test
    void theSamplesOfAGctAreItsColumns() {
        Reading read = readsAs(new double[][] {{1.5, NAN, 5}, {2, -40, 6}}, text(folder, "a", FieldFiles.GCT));
        assertThat(read.shape().columnNames()).containsExactly("g1", "g2", "g1-1");
        assertThat(read.labels()).containsExactly(List.of("s1", "10"), List.of("s2", "20"));
        refusal(() -> Reading.of(text(folder, "b", FieldFiles.GCT + "g4\t\t1\t2\n")))
                .contains("4 lines", "declares 3");
    }

    @Test
    void arffGoesByItsDeclaredTypes() {
        Path file = text(folder, "a", FieldFiles.ARFF);
        Reading read = readsAs(new double[][] {{1.5, 2}, {NAN, -3}, {0, 7}}, file);
        assertThat(read.shape().columnNames()).containsExactly("sepal length", "count");
        assertThat(read.labels()).containsExactly(List.of("x,y"), List.of(""), List.of("3"));
        Path sparse = text(folder, "b", FieldFiles.ARFF.replace("1.5, 'x,y', 2", "{2 2, 1 4}"));
        assertThat(readsAs(new double[][] {{0, 2}, {NAN, -3}, {0, 7}}, sparse)
                        .shape()
                        .sparse())
                .isTrue();
        assertThat(Arrays.deepToString(Reading.of(options("columns=class missing=mean"), sparse)
                        .rows()))
                .isEqualTo("[[4.0], [NaN], [3.0]]");
        refusal(() -> Reading.of(GAPS, text(folder, "c", FieldFiles.ARFF + "1,3\n")))
                .contains("line 12", "2 values");
    }

    @Test
    void theRowsOfATenxFolderAreItsCells() {
        double[][] cells = {{6, 5}, {0, 0}, {8, 0}};
        Reading read = readsAs(cells, FieldFiles.tenx(folder, "GSM1_"));
        assertThat(read.shape().columnNames()).containsExactly("A", "A-1");
        assertThat(read.labels().get(2)).containsExactly("GG-1");
        assertThat(InputPaths.needed(folder.toString())).hasSize(3);
        assertThat(Reading.of(folder.resolve("GSM1_matrix.mtx")).rows()[0]).containsExactly(6, 0, 8);
        refusal(() -> Reading.of(FieldFiles.tenx(folder, "GSM2_"))).contains("--array: 'GSM1_', 'GSM2_'");
        assertThat(Reading.of(options("array=GSM2_"), folder).rows()).isDeepEqualTo(cells);
        refusal(() -> Reading.of(options("array=GSM2_ mask=a"), folder)).contains("--mask needs an .h5ad");
    }

    @Test
    void imagesKeepTheirStoredGreysAndMustBeAlike() throws IOException {
        FieldFiles.image(folder, "dog/10.png", 9, 8, 7, 255);
        FieldFiles.image(folder, "dog/2.bmp", 1, 2, 3, 128);
        FieldFiles.image(folder, "cat/_1.png", 0, 50, 100, 200);
        text(folder, "README", "Pets");
        Reading read = readsAs(new double[][] {{0, 50, 100, 200}, {1, 2, 3, 128}, {9, 8, 7, 255}}, folder);
        assertThat(read.shape().imageShape()).containsExactly(2, 2);
        assertThat(read.labels().get(1)).containsExactly("dog/2.bmp", "dog");
        assertThat(InputPaths.needed(folder.toString())).hasSize(3);
        Path odd = FieldFiles.image(
                folder, "dog/3.jpg", new Random(1).ints(400, 0, 256).toArray());
        refusal(() -> Reading.of(folder)).contains("3.jpg has 200 x 2 pixels", "have 2 x 2");
        Files.write(odd, Arrays.copyOf(Files.readAllBytes(odd), (int) Files.size(odd) - 60));
        refusal(() -> Reading.of(odd)).contains("3.jpg is damaged");
    }

    @Test
    void onlyTheLivePartsOfATableAreRead() {
        IntStream.range(0, 4).forEach(i -> text(folder, "t/day=a b/" + i + ".csv", "x\n" + i + "\n"));
        String add = "{\"add\":{\"path\":\"day=a%20b/N.csv\"}}\n";
        text(folder, "t/_delta_log/00000000000000000000.json", add.replace("N", "0") + add.replace("N", "1"));
        String second = add.replace("N", "2") + add.replace("N", "0").replace("add", "remove");
        String log = "t/_delta_log/00000000000000000001.json";
        text(folder, log, second);
        for (String input : List.of("", "t", "t/day=a b")) {
            readsAs(new double[][] {{1}, {2}}, folder.resolve(input));
        }
        assertThat(InputPaths.needed(folder + "/t")).hasSize(4);
        Map.of(
                        add.replace("N", "9"),
                        "9.csv, which is not there",
                        add.replace("day=a%20b", ".."),
                        "another folder",
                        add.replace("}}", ",\"deletionVector\":{}}}"),
                        "deletion vectors")
                .forEach((action, cause) -> refusal(() -> Reading.of(
                                text(folder, log, second + action).getParent().getParent()))
                        .contains(cause));
        text(folder, "t/_delta_log/00000000000000000005.json", "{}");
        refusal(() -> Reading.of(folder.resolve("t"))).contains("no longer reaches back");
        text(folder, "i/metadata/v1.metadata.json", "{}");
        refusal(() -> Reading.of(text(folder, "i/data/0.csv", "x\n1\n").getParent()))
                .contains("Iceberg");
        text(folder, "h/.hoodie/hoodie.properties", "a");
        refusal(() -> Reading.of(text(folder, "h/0.csv", "x\n1\n").getParent())).contains("Hudi");
    }

    @ParameterizedTest
    @CsvSource({"zstd,zst", "xz,xz", "bzip2,bz2"})
    void compressionIsTakenOffFilesAndPipes(String method, String suffix) throws Exception {
        double[][] rows = embeddings(1500, 25);
        readsAs(
                rows,
                write(folder, "a.fvecs." + suffix, FieldFiles.compressed(FieldFiles.vecs(rows, "fvecs"), method)));
        byte[] packed = FieldFiles.compressed(FieldFiles.words(rows, true, false), method);
        try (Table table = Reading.piped(packed, ReadOptions.DEFAULTS)) {
            assertThat(Reading.of(table, Share.WHOLE).rows()).isDeepEqualTo(rows);
        }
        for (int cut : new int[] {1, 9, packed.length / 3, packed.length - 12}) {
            refusal(() -> Reading.of(write(folder, "cut", Arrays.copyOf(packed, packed.length - cut))))
                    .containsPattern("cannot be read|truncated");
        }
    }

    @Test
    void damageEndsInRowsOrARefusal() throws Exception {
        double[][] rows = embeddings(9, 25);
        List<Path> inputs = new ArrayList<>(List.of(
                FieldFiles.plink(folder, FieldFiles.counts(7, 9, 0.1), true),
                write(folder, "a.vec", FieldFiles.words(rows, true, false)),
                write(folder, "glove.txt", FieldFiles.words(rows, false, false)),
                write(folder, "a.bin", FieldFiles.words(rows, true, true)),
                write(folder, "a.fvecs", FieldFiles.vecs(rows, "fvecs")),
                text(folder, "a.gct", FieldFiles.GCT),
                text(folder, "a.arff", FieldFiles.ARFF),
                FieldFiles.tenx(folder.resolve("tenx"), ""),
                FieldFiles.image(folder, "png/a.png", 1, 2, 3, 4).getParent(),
                FieldFiles.image(folder, "a.bmp", 1, 2, 3, 4)));
        for (String method : List.of("zstd", "xz", "bzip2")) {
            inputs.add(write(folder, method, FieldFiles.compressed(FieldFiles.GCT.getBytes(UTF_8), method)));
        }
        Damaging.inSmallJvm(inputs);
    }
}
