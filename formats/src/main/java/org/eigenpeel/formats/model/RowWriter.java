package org.eigenpeel.formats.model;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.eigenpeel.solver.BadInputException;
import org.jspecify.annotations.Nullable;

/** Streams rows to a {@link Destination}. A file appears only on {@link #commit}. */
public final class RowWriter implements AutoCloseable {
    public static final long UNKNOWN_ROWS = -1;

    private static final int USUAL_LETTERS = 21;
    // The JDK copies each write through a native buffer of the same size.
    private static final int WRITE_BYTES = 1 << 16;

    private final Destination destination;
    private final int columns;
    private String heading = "";
    private @Nullable Draft draft;
    private @Nullable OutputStream out;
    private @Nullable NpyWriter npy;

    /** The reader of a pipe went away, as {@code head} does; that ends the work, and is no fault. */
    public static final class PipeClosed extends RuntimeException {
        private static final long serialVersionUID = 1L;

        PipeClosed(IOException cause) {
            super(cause);
        }
    }

    /**
     * @param header a CSV's column names, those of the labels first; empty for no header
     * @param rows how many will come, or {@link #UNKNOWN_ROWS}; only {@code .npy} on a pipe needs to know
     */
    public RowWriter(Destination destination, List<String> header, int columns, long rows) {
        this.destination = destination;
        this.columns = columns;
        try {
            open(rows);
        } catch (IOException fault) {
            close();
            throw failure(fault);
        }
        if (!destination.npy() && !header.isEmpty()) {
            heading = header.stream()
                    .map(name -> CsvCells.text(name, destination.verbatim()))
                    .collect(Collectors.joining(",", "", "\n"));
        }
    }

    private void open(long rows) throws IOException {
        Path file = destination.file();
        if (file != null && !Destination.isPipe(file)) {
            draft = Destination.draft(file);
            if (destination.npy()) {
                npy = NpyWriter.toFile(drafted(draft), columns);
            } else {
                out = Files.newOutputStream(drafted(draft));
            }
            return;
        }
        if (destination.npy() && rows == UNKNOWN_ROWS) {
            throw new BadInputException("a .npy starts with its row count, which is not known here, and "
                    + destination.name() + " is a pipe; write CSV, or a file");
        }
        OutputStream pipe = file == null ? requireNonNull(destination.stream()) : Files.newOutputStream(file);
        out = pipe;
        npy = destination.npy() ? NpyWriter.toStream(pipe, rows, columns) : null;
    }

    private static Path drafted(Draft draft) {
        return draft.folder().resolve("rows");
    }

    /** Adds the first {@code count} rows of the row-major {@code values}. */
    public void append(double[] values, int count) {
        prepare(values, count, row -> List.of()).run();
    }

    /**
     * Spells rows out, on any thread, with each row's labels before its numbers when the format is CSV. What it returns
     * adds them.
     */
    public Runnable prepare(double[] values, int count, IntFunction<List<String>> labels) {
        byte[] text = destination.npy() ? new byte[0] : spell(values, count, labels);
        return () -> {
            try {
                if (npy != null) {
                    npy.append(values, count);
                } else {
                    write(text);
                }
                if (out instanceof PrintStream silent && silent.checkError()) {
                    throw new IOException("it was closed, or its disk is full");
                }
            } catch (IOException fault) {
                throw failure(fault);
            }
        };
    }

    private byte[] spell(double[] values, int count, IntFunction<List<String>> labels) {
        StringBuilder text = new StringBuilder(count * columns * USUAL_LETTERS);
        for (int row = 0; row < count; row++) {
            for (String label : labels.apply(row)) {
                text.append(CsvCells.text(label, destination.verbatim())).append(',');
            }
            for (int column = 0; column < columns; column++) {
                text.append(CsvCells.number(values[row * columns + column])).append(column + 1 < columns ? ',' : '\n');
            }
        }
        return text.toString().getBytes(StandardCharsets.UTF_8);
    }

    /** The header waits for the first rows, so that a run which fails at once prints nothing. */
    private void write(byte[] text) throws IOException {
        OutputStream stream = requireNonNull(out);
        stream.write(heading.getBytes(StandardCharsets.UTF_8));
        heading = "";
        for (int from = 0; from < text.length; from += WRITE_BYTES) {
            stream.write(text, from, Math.min(WRITE_BYTES, text.length - from));
        }
        stream.flush();
    }

    /** Ends the output, and puts a file in its place. */
    public void commit() {
        try {
            if (npy != null) {
                npy.close();
                npy = null;
            } else {
                write(new byte[0]);
            }
            Path file = destination.file();
            if (file != null && out != null) {
                out.close();
            }
            if (file != null && draft != null) {
                Path written = drafted(draft);
                Path place = Draft.follow(file);
                if (Files.exists(place)) {
                    keepPermissions(place, written);
                    draft.sync();
                }
                draft.publish(() -> Files.move(written, place, StandardCopyOption.ATOMIC_MOVE));
            }
        } catch (IOException fault) {
            throw failure(fault);
        }
    }

    private static void keepPermissions(Path earlier, Path written) throws IOException {
        if (Files.getFileAttributeView(earlier, PosixFileAttributeView.class) != null) {
            Files.setPosixFilePermissions(written, Files.getPosixFilePermissions(earlier));
        }
    }

    private RuntimeException failure(IOException fault) {
        // The JDK has no type for EPIPE. The second wording is Windows's.
        String reason = Draft.reason(fault);
        return reason.contains("Broken pipe") || reason.contains("The pipe ")
                ? new PipeClosed(fault)
                : new UncheckedIOException("cannot write " + destination.name() + ": " + reason, fault);
    }

    @Override
    public void close() {
        Closeable open = draft != null && npy != null ? npy : destination.file() == null ? null : out;
        try {
            if (open != null) {
                open.close();
            }
        } catch (IOException abandoned) {
            // Only an output that was not committed gets here, and it is being thrown away.
        } finally {
            if (draft != null) {
                draft.close();
            }
        }
    }
}
