package org.eigenpeel.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.io.FileUtils;

/** Small jobs of the usual kinds. The launcher runs them once, and archives the classes that they load. */
final class SampleJobs {
    private static final String FORCED_ROUTE = "eigenpeel.route";

    private final Path folder = Files.createTempDirectory("eigenpeel-samples");
    private final Random random = new Random(0);
    private int status;

    private SampleJobs() throws IOException {}

    /** Returns 0 if every job went well. */
    static int run() throws IOException {
        SampleJobs jobs = new SampleJobs();
        try {
            jobs.runAll();
            return jobs.status;
        } finally {
            FileUtils.deleteQuietly(jobs.folder.toFile());
        }
    }

    private void runAll() throws IOException {
        Files.writeString(folder.resolve("table.csv"), "a,b,c,name\n1,2.5,3,x\n2,1,4.5,y\n5,7,1,x\n3,3,8,y\n");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(folder.resolve("bytes.npy.gz")))) {
            byte[] pixels = new byte[300 * 64];
            random.nextBytes(pixels);
            out.write(npy("|u1", "(300, 8, 8)", pixels));
        }
        Files.write(folder.resolve("wide.npy"), npy("<f4", "(40, 3000)", floats(40 * 3000)));
        // Columns a, b and name of the same table, as pyarrow writes them.
        try (InputStream in = requireNonNull(SampleJobs.class.getResourceAsStream("sample.parquet"))) {
            Files.copy(in, folder.resolve("table.parquet"));
        }
        writeSparse(folder.resolve("sparse.npz"), 2000, 3000, 10);

        // A fit takes the engine that Main starts early, and the classes that start it count too.
        HeadStart.consider(List.of("fit", "table.csv"));
        command("fit ./table.csv --label name --out ./model");
        command("fit ./table.parquet --label name --out ./columns");
        command("transform ./model ./table.csv --out ./scores.csv");
        command("generate -d 200 --rows 600 --out ./tall.npy");
        command("generate -d 400 --out ./matrix.npy");
        for (String input :
                List.of("tall.npy --json", "bytes.npy.gz", "wide.npy", "sparse.npz", "matrix.npy --matrix")) {
            command("fit ./" + input + " -k 3 --tol 1e-4 --out ./" + input.split("\\.", 2)[0]);
        }
        command("transform ./tall ./tall.npy --out ./scores.npy");
        commandByRoute("matrix+lanczos+4", "fit ./matrix.npy --matrix -k 12 --tol 1e-4");
        commandByRoute("rows+lanczos", "fit ./sparse.npz -k 3 --tol 1e-4");
        commandByRoute("short-side+lanczos", "fit ./wide.npy -k 3 --tol 1e-4");
        commandByRoute("short-side+float32", "fit ./wide.npy -k 3");
        commandByRoute("rows+float32", "fit ./tall.npy -k 3");
    }

    /** For the routes that the plan picks only for jobs too large to be samples. */
    private void commandByRoute(String route, String line) {
        System.setProperty(FORCED_ROUTE, route);
        try {
            command(line);
        } finally {
            System.clearProperty(FORCED_ROUTE);
        }
    }

    /** A word that starts with {@code ./} names a file in the folder. */
    private void command(String line) {
        String[] arguments = Stream.of(line.split(" "))
                .map(word -> word.startsWith("./")
                        ? folder.resolve(word.substring(2)).toString()
                        : word)
                .toArray(String[]::new);
        status |= Main.run(new PrintWriter(Writer.nullWriter()), new PrintWriter(System.err, true, UTF_8), arguments);
    }

    /** A SciPy CSR matrix whose first columns are in every row, so that its top components stand out. */
    private void writeSparse(Path file, int rows, int columns, int perRow) throws IOException {
        int entries = rows * perRow;
        int band = columns / perRow;
        IntStream indices = IntStream.range(0, entries)
                .map(i -> i % perRow < 3 ? i % perRow : i % perRow * band + random.nextInt(band));
        IntStream starts = IntStream.rangeClosed(0, rows).map(row -> row * perRow);
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
            add(zip, "format", npy("|S3", "()", "csr".getBytes(US_ASCII)));
            add(zip, "shape", npy("<i4", "(2,)", ints(IntStream.of(rows, columns))));
            add(zip, "indptr", npy("<i4", "(" + (rows + 1) + ",)", ints(starts)));
            add(zip, "indices", npy("<i4", "(" + entries + ",)", ints(indices)));
            add(zip, "data", npy("<f4", "(" + entries + ",)", floats(entries)));
        }
    }

    private static void add(ZipOutputStream zip, String name, byte[] array) throws IOException {
        zip.putNextEntry(new ZipEntry(name + ".npy"));
        zip.write(array);
    }

    private static byte[] npy(String type, String shape, byte[] cells) {
        String header =
                "%-117s\n".formatted("{'descr': '" + type + "', 'fortran_order': False, 'shape': " + shape + "}");
        return littleEndian(128 + cells.length)
                .put(new byte[] {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0, (byte) header.length(), 0})
                .put(header.getBytes(US_ASCII))
                .put(cells)
                .array();
    }

    private byte[] floats(int count) {
        return ints(IntStream.range(0, count).map(i -> Float.floatToIntBits(random.nextFloat())));
    }

    private static byte[] ints(IntStream values) {
        int[] all = values.toArray();
        ByteBuffer bytes = ByteBuffer.allocate(4 * all.length).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asIntBuffer().put(all);
        return bytes.array();
    }

    private static ByteBuffer littleEndian(int size) {
        return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
    }
}
