package org.eigenpeel.formats;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes matrices in each format, from the formats' descriptions and with none of the code under test. */
final class SampleFiles {
    private SampleFiles() {}

    /** Whole numbers below 100, about half of them zero, with the first and last columns in use. */
    static double[][] matrix(int rows, int columns, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double[][] matrix = new double[rows][columns];
        for (double[] row : matrix) {
            Arrays.setAll(row, column -> random.nextBoolean() ? 0 : random.nextInt(1, 100));
        }
        matrix[0][0] = 1;
        matrix[rows - 1][columns - 1] = 2;
        return matrix;
    }

    static double[][] transposed(double[][] matrix) {
        return IntStream.range(0, matrix[0].length)
                .mapToObj(column ->
                        Arrays.stream(matrix).mapToDouble(row -> row[column]).toArray())
                .toArray(double[][]::new);
    }

    static double[] flat(double[][] matrix) {
        return Arrays.stream(matrix).flatMapToDouble(Arrays::stream).toArray();
    }

    static byte[] npy(String type, boolean fortran, String shape, byte[] cells) {
        byte[] header = text("{'descr': " + (type.startsWith("[") ? type : "'" + type + "'") + ", 'fortran_order': "
                + (fortran ? "True" : "False") + ", 'shape': (" + shape + "), }\n");
        return ByteBuffer.allocate(10 + header.length + cells.length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put((byte) 0x93)
                .put(text("NUMPY\1\0"))
                .putShort((short) header.length)
                .put(header)
                .put(cells)
                .array();
    }

    static byte[] npy(double[][] matrix, String type, boolean fortran) {
        byte[] cells = cells(type, flat(fortran ? transposed(matrix) : matrix));
        return npy(type, fortran, matrix.length + ", " + matrix[0].length, cells);
    }

    static byte[] npy(double[][] matrix) {
        return npy(matrix, "<f8", false);
    }

    static byte[] vector(String type, double... values) {
        return npy(type, false, values.length + ",", cells(type, values));
    }

    static byte[] cells(String type, double... values) {
        ByteBuffer out = ByteBuffer.allocate(values.length * Integer.parseInt(type.substring(2)));
        out.order(type.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        for (double value : values) {
            switch (type.substring(1)) {
                case "f8" -> out.putDouble(value);
                case "f4" -> out.putFloat((float) value);
                case "i8", "u8" -> out.putLong((long) value);
                case "i4", "u4" -> out.putInt((int) (long) value);
                case "i2", "u2" -> out.putShort((short) (int) value);
                default -> out.put((byte) (int) value);
            }
        }
        return out.array();
    }

    static byte[] idx(double[][] matrix, int code, String type) {
        byte[] header = ByteBuffer.allocate(12)
                .putInt(code << 8 | 2)
                .putInt(matrix.length)
                .putInt(matrix[0].length)
                .array();
        return join(header, cells(type, flat(matrix)));
    }

    /** The entries in a shuffled order. */
    static byte[] mtx(double[][] matrix) {
        List<String> lines = entries(matrix).stream()
                .map(entry -> (entry[0] + 1) + " " + (entry[1] + 1) + " " + matrix[entry[0]][entry[1]] + "\n")
                .collect(Collectors.toCollection(ArrayList::new));
        Collections.shuffle(lines, new Random(1));
        return text("%%MatrixMarket matrix coordinate real general\n% a comment\n" + matrix.length + " "
                + matrix[0].length + " " + lines.size() + "\n" + String.join("", lines));
    }

    static byte[] mtxArray(double[][] matrix) {
        return text("%%MatrixMarket matrix array real general\n" + matrix.length + " " + matrix[0].length + "\n"
                + Arrays.stream(flat(transposed(matrix)))
                        .mapToObj(value -> value + "\n")
                        .collect(Collectors.joining()));
    }

    /** Each row's label is its number from 0. */
    static byte[] libsvm(double[][] matrix, int firstIndex, String lineEnd) {
        StringBuilder out = new StringBuilder();
        for (int row = 0; row < matrix.length; row++) {
            out.append(row);
            for (int column = 0; column < matrix[row].length; column++) {
                if (matrix[row][column] != 0) {
                    out.append(' ').append(column + firstIndex).append(':').append(matrix[row][column]);
                }
            }
            out.append(lineEnd);
        }
        return text(out.toString());
    }

    static byte[] scipy(double[][] matrix, String format) {
        double[][] lines = format.equals("csc") ? transposed(matrix) : matrix;
        List<int[]> entries = entries(lines);
        Map<String, byte[]> arrays = new LinkedHashMap<>();
        byte[] inner =
                vector("<i4", entries.stream().mapToDouble(entry -> entry[1]).toArray());
        if (format.equals("coo")) {
            arrays.put(
                    "row.npy",
                    vector(
                            "<i4",
                            entries.stream().mapToDouble(entry -> entry[0]).toArray()));
            arrays.put("col.npy", inner);
        } else {
            double[] starts = new double[lines.length + 1];
            entries.forEach(entry -> starts[entry[0] + 1]++);
            Arrays.parallelPrefix(starts, Double::sum);
            arrays.put("indices.npy", inner);
            arrays.put("indptr.npy", vector("<i8", starts));
        }
        arrays.put("format.npy", npy("|S3", false, "", text(format)));
        arrays.put("shape.npy", vector("<i8", matrix.length, matrix[0].length));
        arrays.put(
                "data.npy",
                vector(
                        "<f8",
                        entries.stream()
                                .mapToDouble(entry -> lines[entry[0]][entry[1]])
                                .toArray()));
        return zip(arrays);
    }

    private static List<int[]> entries(double[][] matrix) {
        List<int[]> entries = new ArrayList<>();
        for (int row = 0; row < matrix.length; row++) {
            for (int column = 0; column < matrix[row].length; column++) {
                if (matrix[row][column] != 0) {
                    entries.add(new int[] {row, column});
                }
            }
        }
        return entries;
    }

    /** The matrix in every form, by a name for the form. */
    static Map<String, byte[]> forms(double[][] matrix) {
        Map<String, byte[]> forms = new TreeMap<>();
        forms.put("npy", npy(matrix));
        forms.put("npy fortran", npy(matrix, ">i4", true));
        forms.put("idx", idx(matrix, 0x08, "|u1"));
        forms.put("mtx", mtx(matrix));
        forms.put("mtx array", mtxArray(matrix));
        forms.put("libsvm", libsvm(matrix, 1, "\n"));
        forms.put("libsvm from 0", libsvm(matrix, 0, "\r\n"));
        forms.put("npz dense", zip(Map.of("x.npy", npy(matrix, "<f4", false))));
        forms.put("npz fortran", zip(Map.of("x.npy", npy(matrix, "<i2", true))));
        for (String format : List.of("csr", "csc", "coo")) {
            forms.put("npz " + format, scipy(matrix, format));
        }
        Map.copyOf(forms).forEach((name, bytes) -> forms.put(name + " gzipped", gzip(bytes)));
        return forms;
    }

    static byte[] zip(Map<String, byte[]> members) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream out = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, byte[]> member : members.entrySet()) {
                ZipEntry entry = new ZipEntry(member.getKey());
                entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
                out.putNextEntry(entry);
                out.write(member.getValue());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    static byte[] gzip(byte[] plain) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(plain);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    static byte[] join(byte[] first, byte[] second) {
        return ByteBuffer.allocate(first.length + second.length)
                .put(first)
                .put(second)
                .array();
    }

    /** One byte for each character. */
    static byte[] text(String text) {
        return text.getBytes(StandardCharsets.ISO_8859_1);
    }
}
