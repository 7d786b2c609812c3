package org.eigenpeel.formats.model;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.eigenpeel.solver.linalg.Vectors;

/** Reads a model's {@code .npy} files, whose type and shape are known beforehand; anything else in them is damage. */
final class ModelArrays {
    private static final int CHUNK_CELLS = 1 << 14;

    private ModelArrays() {}

    static double[] vector(Path file, int length) throws IOException {
        return read(file, NpyWriter.shape(length), 1, length)[0];
    }

    static double[][] matrix(Path file, int rows, int columns) throws IOException {
        return read(file, NpyWriter.shape(rows, columns), rows, columns);
    }

    private static double[][] read(Path file, String shape, int rows, int columns) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            if (!Arrays.equals(in.readNBytes(NpyWriter.HEADER_BYTES), NpyWriter.header(shape))) {
                throw new DamagedModelException(file.getFileName() + " is not the float64 array of shape " + shape
                        + " that model.json describes");
            }
            long expected = NpyWriter.HEADER_BYTES + (long) rows * columns * Double.BYTES;
            if (Files.size(file) != expected) {
                throw new DamagedModelException(
                        file.getFileName() + " has " + Files.size(file) + " bytes, not " + expected);
            }
            double[][] matrix = new double[rows][columns];
            for (double[] row : matrix) {
                fill(row, in);
                if (!finite(row)) {
                    throw new DamagedModelException(file.getFileName() + " holds NaN or infinity");
                }
            }
            return matrix;
        }
    }

    private static void fill(double[] row, InputStream in) throws IOException {
        for (int from = 0; from < row.length; from += CHUNK_CELLS) {
            int count = Math.min(CHUNK_CELLS, row.length - from);
            byte[] bytes = new byte[count * Double.BYTES];
            if (in.readNBytes(bytes, 0, bytes.length) < bytes.length) {
                throw new EOFException("a file shrank while it was read");
            }
            ByteBuffer.wrap(bytes)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .asDoubleBuffer()
                    .get(row, from, count);
        }
    }

    static boolean finite(double[] values) {
        return Double.isFinite(Vectors.largest(values));
    }
}
