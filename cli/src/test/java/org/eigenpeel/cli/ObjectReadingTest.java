package org.eigenpeel.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.InputVersion;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.Tables;
import org.eigenpeel.formats.model.NpyWriter;
import org.eigenpeel.formats.source.Locations;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.ReadOptions;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Reading from a real S3 server, through a proxy that counts bytes and cuts connections. */
@Tag("system")
class ObjectReadingTest {
    private static final Properties BEFORE = (Properties) System.getProperties().clone();

    @TempDir
    private static Path folder;

    private static Minio minio;
    private static LossyProxy proxy;

    @BeforeAll
    static void start() throws Exception {
        minio = new Minio(folder);
        proxy = new LossyProxy(minio.port());
        System.setProperty("aws.endpointUrlS3", "http://127.0.0.1:" + proxy.port());
        System.setProperty("aws.accessKeyId", Minio.USER);
        System.setProperty("aws.secretAccessKey", Minio.SECRET);
        System.setProperty("aws.configFile", folder.resolve("none").toString());
        System.setProperty("aws.sharedCredentialsFile", folder.resolve("none").toString());

        Path files = Files.createDirectory(folder.resolve("files"));
        Path script =
                Path.of(ObjectReadingTest.class.getResource("write_formats.py").toURI());
        Child.run(files, Map.of(), Minio.peer("python"), script).succeeded();
        try (Stream<Path> all = Files.walk(files)) {
            for (Path file : all.filter(Files::isRegularFile).toList()) {
                minio.put(files.relativize(file).toString(), Files.readAllBytes(file));
            }
        }
    }

    @AfterEach
    void stopCutting() {
        proxy.cuts.set(0);
    }

    @AfterAll
    static void stop() throws IOException {
        System.setProperties(BEFORE);
        minio.close();
        proxy.close();
    }

    private static Table open(String input) {
        return Tables.open(List.of(input), ReadOptions.DEFAULTS);
    }

    private static double[][] rows(Table table, Share... shares) {
        List<double[]> rows = new ArrayList<>();
        for (Share share : shares) {
            try (BlockReader reader = table.read(share)) {
                for (RowBlock block = reader.next(); block != null; block = reader.next()) {
                    for (int row = 0; row < block.rows(); row++) {
                        rows.add(new double[block.columns()]);
                        block.copyRow(row, rows.get(rows.size() - 1));
                    }
                }
            }
        }
        return rows.toArray(double[][]::new);
    }

    private static double[][] matrix(int rows, int columns) {
        return IntStream.range(0, rows)
                .mapToObj(i -> IntStream.range(0, columns)
                        .mapToDouble(j -> (7 * i + 3 * j + i * j) % 11)
                        .toArray())
                .toArray(double[][]::new);
    }

    private static byte[] npy(double[][] matrix) throws IOException {
        Path file = folder.resolve("matrix.npy");
        Files.deleteIfExists(file);
        NpyWriter.write(file, matrix);
        return Files.readAllBytes(file);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "x.npy",
                "fortran.npy",
                "x.npz",
                "sparse.npz",
                "x.mtx",
                "x.svm",
                "größe +&%20?#.csv",
                "x.csv.gz",
                "x.parquet",
                "x.xlsx",
                "parts",
                "parts/",
                "x.h5",
                "chunked.h5",
                "delta/",
                "10x"
            })
    void everyFormatIsReadWholeAndInShares(String key) {
        try (Table table = open("s3://rows/" + key)) {
            assertThat(rows(table, Share.WHOLE)).isDeepEqualTo(matrix(3000, 6));
            if (table.splittable()) {
                assertThat(rows(table, new Share(0, 2), new Share(1, 2))).isDeepEqualTo(matrix(3000, 6));
            }
        }
    }

    @Test
    void aPrefixOfImagesIsOneTable() {
        try (Table table = open("s3://rows/images/")) {
            assertThat(rows(table, Share.WHOLE)).isDeepEqualTo(matrix(5, 6));
        }
    }

    @Test
    void aShareFetchesLittleMoreThanItsOwnBytes() throws IOException {
        double[][] matrix = matrix(20_000, 100);
        String input = minio.put("large.npy", npy(matrix));
        long before = proxy.received.get();

        try (Table table = open(input)) {
            assertThat(rows(table, new Share(2, 4))).isDeepEqualTo(Arrays.copyOfRange(matrix, 10_000, 15_000));
        }

        assertThat(proxy.received.get() - before).isBetween(4_000_000L, 6_200_000L);
    }

    @Test
    void anyRangeIsRightThoughDownloadsBreakOff() throws IOException {
        Random random = new Random(1);
        byte[] bytes = new byte[1_000_000];
        random.nextBytes(bytes);
        Path object = Locations.path(minio.put("random", bytes));
        proxy.cutEvery = 700_000;
        proxy.cuts.set(4);

        assertThat(Files.readAllBytes(object)).isEqualTo(bytes);
        try (FileChannel channel = FileChannel.open(object)) {
            for (int trial = 0; trial < 40; trial++) {
                int from = random.nextInt(bytes.length);
                ByteBuffer into = ByteBuffer.allocate(1 + random.nextInt(200_000));
                channel.read(into, from);
                assertThat(into.flip())
                        .isEqualTo(ByteBuffer.wrap(bytes, from, Math.min(into.capacity(), bytes.length - from)));
            }
            assertThat(channel.read(ByteBuffer.allocate(1), bytes.length)).isEqualTo(-1);
        }
        assertThat(proxy.cuts).hasValue(0);
    }

    @Test
    void anOutageIsNotTakenForAMissingObject() {
        proxy.cutEvery = 1;
        proxy.cuts.set(Long.MAX_VALUE);

        assertThatThrownBy(() -> Files.exists(Locations.path("s3://rows/x.npy")))
                .isInstanceOf(UncheckedIOException.class)
                .hasMessageContainingAll("s3://rows/x.npy", "AWS_ENDPOINT_URL");
    }

    @Test
    void aListingHasAllItsPagesAndNoFolderMarkers() {
        minio.put("many/", new byte[0]);
        minio.put("many-more/0.csv", "1,2".getBytes(UTF_8));
        List<String> parts = IntStream.range(0, 1010)
                .parallel()
                .mapToObj(part -> minio.put("many/" + part + ".csv", "1,2".getBytes(UTF_8)))
                .toList();

        assertThat(Tables.files("s3://rows/many/")).isEqualTo(parts);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anObjectThatIsReplacedOrDeletedIsNeverMixedWithItsSuccessor(boolean deleted) throws IOException {
        byte[] bytes = npy(matrix(3000, 20));
        String input = minio.put("changing/x.npy", bytes);
        minio.put("changing/y.npy", bytes);
        Runnable unchanged = InputVersion.watch(List.of("s3://rows/changing/"));
        try (Table table = open(input)) {
            unchanged.run();
            bytes[bytes.length - 1]++;
            if (deleted) {
                minio.client()
                        .deleteObject(request -> request.bucket(Minio.BUCKET).key("changing/x.npy"));
            } else {
                minio.put("changing/x.npy", bytes);
            }

            assertThatThrownBy(() -> rows(table, Share.WHOLE)).hasMessageContaining(input + " changed while");
        }
        assertThatThrownBy(unchanged::run).hasMessageStartingWith("s3://rows/changing/ changed while");
    }

    @ParameterizedTest
    @ValueSource(strings = {"noise.csv", "noise.csv.gz", "noise.parquet", "noise.npz", "noise.h5"})
    void noFormatTakesAChangeForDamageOrForTheEnd(String key) {
        try (Table table = open("s3://rows/" + key)) {
            minio.put(key, new byte[3_000_000]);

            assertThatThrownBy(() -> rows(table, Share.WHOLE)).hasMessageContaining(key + " changed while");
        }
    }

    @Test
    void aWrongNameIsExplained() {
        Map.of(
                        "s3://rows/y.npy", "s3://rows/y.npy does not exist",
                        "s3://rows/part/", "s3://rows/part/ does not exist",
                        "s3://other/x.npy", "no such bucket",
                        "s3://rows/parts/../x.npy", "'..'",
                        "s3://", "s3://BUCKET/KEY",
                        "s3://user:password@rows/x.npy", "AWS_* variables")
                .forEach((input, reason) -> assertThatThrownBy(() -> open(input))
                        .isInstanceOf(BadInputException.class)
                        .hasMessageContaining(reason)
                        .hasMessageNotContaining("password"));
        assertThatThrownBy(() -> open(minio.put("empty.csv", new byte[0]))).hasMessageContaining("is empty");
    }
}
