package org.eigenpeel.formats.model;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/** Streams rows of float64 in NumPy's {@code .npy} format, version 1.0. */
public final class NpyWriter implements Closeable {
    /** Room for any shape, so that the row count can be filled in afterwards. NumPy aligns the cells to 64 bytes. */
    static final int HEADER_BYTES = 128;

    private static final int BUFFER_BYTES = 1 << 18;

    private final OutputStream out;
    private final @Nullable FileChannel file;
    private final long declaredRows;
    private final int columns;
    private final ByteBuffer buffer;
    private final DoubleBuffer cells;
    private long rows;

    private NpyWriter(OutputStream out, @Nullable FileChannel file, long declaredRows, int columns) {
        this.out = out;
        this.file = file;
        this.declaredRows = declaredRows;
        this.columns = columns;
        // A channel would copy a buffer that is on the heap.
        buffer = file == null ? ByteBuffer.allocate(BUFFER_BYTES) : ByteBuffer.allocateDirect(BUFFER_BYTES);
        cells = buffer.order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
    }

    /** Takes any number of rows. The file is not valid until it is closed. */
    public static NpyWriter toFile(Path path, int columns) throws IOException {
        FileChannel file = FileChannel.open(
                path, StandardOpenOption.CREATE, StandardOpenOption.TRUNCATE_EXISTING, StandardOpenOption.WRITE);
        return new NpyWriter(Channels.newOutputStream(file.position(HEADER_BYTES)), file, 0, columns);
    }

    /** Takes exactly {@code rows} rows, since a pipe cannot go back to the header. Closing leaves the stream open. */
    public static NpyWriter toStream(OutputStream out, long rows, int columns) throws IOException {
        out.write(header(shape(rows, columns)));
        return new NpyWriter(out, null, rows, columns);
    }

    /** Writes a two-dimensional array with at least one row. */
    public static void write(Path path, double[][] matrix) throws IOException {
        try (NpyWriter writer = toFile(path, matrix[0].length)) {
            for (double[] row : matrix) {
                writer.append(row, 1);
            }
        }
    }

    /** Writes a one-dimensional array. */
    public static void write(Path path, double[] vector) throws IOException {
        try (OutputStream out = Files.newOutputStream(path)) {
            out.write(header(shape(vector.length)));
            try (NpyWriter writer = new NpyWriter(out, null, 1, vector.length)) {
                writer.append(vector, 1);
            }
        }
    }

    /** Adds the first {@code count} rows of the row-major {@code values}. */
    public void append(double[] values, int count) throws IOException {
        int end = count * columns;
        for (int from = 0; from < end; ) {
            int length = Math.min(cells.remaining(), end - from);
            cells.put(values, from, length);
            from += length;
            if (!cells.hasRemaining()) {
                drain();
            }
        }
        rows += count;
    }

    @Override
    public void close() throws IOException {
        if (file == null) {
            drain();
            out.flush();
            if (rows != declaredRows) {
                throw new IllegalStateException(rows + " rows were written where " + declaredRows + " were declared");
            }
            return;
        }
        try (out) {
            drain();
            file.position(0);
            out.write(header(shape(rows, columns)));
        }
    }

    private void drain() throws IOException {
        buffer.clear().limit(cells.position() * Double.BYTES);
        if (file == null) {
            out.write(buffer.array(), 0, buffer.limit());
        } else {
            while (buffer.hasRemaining()) {
                file.write(buffer);
            }
        }
        cells.clear();
    }

    static String shape(long length) {
        return "(" + length + ",)";
    }

    static String shape(long rows, int columns) {
        return "(" + rows + ", " + columns + ")";
    }

    /** The same bytes that {@code numpy.save} writes. */
    static byte[] header(String shape) {
        String fields = "{'descr': '<f8', 'fortran_order': False, 'shape': " + shape + ", }";
        String start = "\u0093NUMPY\1\0" + (char) (HEADER_BYTES - 10) + "\0" + fields;
        return (start + " ".repeat(HEADER_BYTES - 1 - start.length()) + "\n").getBytes(StandardCharsets.ISO_8859_1);
    }
}
