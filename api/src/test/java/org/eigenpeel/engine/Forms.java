package org.eigenpeel.engine;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** The same numbers written in each file format, by hand. */
final class Forms {
    private Forms() {}

    /** Every form of whole numbers from 0 to 255. */
    static List<Path> all(double[][] rows, Path folder) throws IOException {
        Path parts = Files.createDirectories(folder.resolve("parts"));
        // Of unequal size, one of them with fewer rows than there are components.
        int[] cuts = {0, 2, rows.length * 3 / 4, rows.length};
        for (int part = 0; part < 3; part++) {
            Files.write(
                    parts.resolve("part-" + part + ".npy"),
                    npy(Arrays.copyOfRange(rows, cuts[part], cuts[part + 1]), "<f8"));
        }
        ByteArrayOutputStream zipped = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(zipped)) {
            out.write(csv(rows).getBytes(StandardCharsets.UTF_8));
        }
        return List.of(
                Files.write(folder.resolve("f8.npy"), npy(rows, "<f8")),
                Files.write(folder.resolve("f4.npy"), npy(rows, "<f4")),
                Files.write(folder.resolve("u1.npy"), npy(rows, "|u1")),
                Files.write(folder.resolve("rows.idx"), idx(rows)),
                Files.writeString(folder.resolve("rows.csv"), csv(rows)),
                Files.write(folder.resolve("rows.csv.gz"), zipped.toByteArray()),
                Files.writeString(folder.resolve("rows.mtx"), matrixMarket(rows)),
                Files.writeString(folder.resolve("rows.libsvm"), libsvm(rows)),
                Files.write(folder.resolve("csr.npz"), csr(rows)),
                parts);
    }

    static byte[] npy(double[][] rows, String type) {
        return npy(
                Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray(),
                type,
                rows.length + ", " + rows[0].length);
    }

    private static byte[] npy(double[] cells, String type, String shape) {
        ByteBuffer bytes = header(type, shape, cells.length * (type.charAt(2) - '0'));
        for (double cell : cells) {
            switch (type) {
                case "<f8" -> bytes.putDouble(cell);
                case "<f4" -> bytes.putFloat((float) cell);
                case "<i4" -> bytes.putInt((int) cell);
                default -> bytes.put((byte) (int) cell);
            }
        }
        return bytes.array();
    }

    private static ByteBuffer header(String type, String shape, int dataBytes) {
        String header = String.format(
                "%-117s\n", "{'descr': '" + type + "', 'fortran_order': False, 'shape': (" + shape + "), }");
        return ByteBuffer.allocate(128 + dataBytes)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put("\u0093NUMPY\1\0".getBytes(StandardCharsets.ISO_8859_1))
                .putShort((short) 118)
                .put(header.getBytes(StandardCharsets.ISO_8859_1));
    }

    private static byte[] idx(double[][] rows) {
        ByteBuffer bytes = ByteBuffer.allocate(12 + rows.length * rows[0].length)
                .putInt(0x0802)
                .putInt(rows.length)
                .putInt(rows[0].length);
        Arrays.stream(rows).flatMapToDouble(Arrays::stream).forEach(cell -> bytes.put((byte) (int) cell));
        return bytes.array();
    }

    static String csv(double[][] rows) {
        String header =
                IntStream.range(0, rows[0].length).mapToObj(j -> "x" + j).collect(Collectors.joining(","));
        return Arrays.stream(rows)
                .map(row -> Arrays.stream(row).mapToObj(Double::toString).collect(Collectors.joining(",")))
                .collect(Collectors.joining("\n", header + "\n", "\n"));
    }

    private static IntStream stored(double[] row) {
        return IntStream.range(0, row.length).filter(j -> row[j] != 0);
    }

    static String matrixMarket(double[][] rows) {
        List<String> entries = IntStream.range(0, rows.length)
                .boxed()
                .flatMap(i -> stored(rows[i]).mapToObj(j -> (i + 1) + " " + (j + 1) + " " + rows[i][j]))
                .toList();
        return "%%MatrixMarket matrix coordinate real general\n" + rows.length + " " + rows[0].length + " "
                + entries.size() + "\n" + String.join("\n", entries) + "\n";
    }

    static String libsvm(double[][] rows) {
        return Arrays.stream(rows)
                .map(row -> stored(row)
                        .mapToObj(j -> " " + (j + 1) + ":" + row[j])
                        .collect(Collectors.joining("", "1", "\n")))
                .collect(Collectors.joining());
    }

    private static byte[] csr(double[][] rows) throws IOException {
        double[] starts = new double[rows.length + 1];
        for (int i = 0; i < rows.length; i++) {
            starts[i + 1] = starts[i] + stored(rows[i]).count();
        }
        double[] values = Arrays.stream(rows)
                .flatMapToDouble(row -> stored(row).mapToDouble(j -> row[j]))
                .toArray();
        Map<String, byte[]> members = Map.of(
                "data", npy(values, "<f8", values.length + ","),
                "indices",
                        npy(
                                Arrays.stream(rows)
                                        .flatMapToInt(Forms::stored)
                                        .asDoubleStream()
                                        .toArray(),
                                "<i4",
                                values.length + ","),
                "indptr", npy(starts, "<i4", starts.length + ","),
                "shape", npy(new double[] {rows.length, rows[0].length}, "<i4", "2,"),
                "format",
                        header("|S3", "", 3)
                                .put("csr".getBytes(StandardCharsets.US_ASCII))
                                .array());
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, byte[]> member : members.entrySet()) {
                zip.putNextEntry(new ZipEntry(member.getKey() + ".npy"));
                zip.write(member.getValue());
            }
        }
        return bytes.toByteArray();
    }
}
