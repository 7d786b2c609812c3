package org.eigenpeel.formats.binary;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.Locations;
import org.eigenpeel.solver.rows.ColumnReader;
import org.eigenpeel.solver.rows.DenseRows;
import org.jspecify.annotations.Nullable;

/** Runs of columns of an array that lies in a file just as its cells are held. */
public record ArrayColumns(Path file, FileTime modified, ArrayLayout layout) implements ColumnReader {
    /** Null unless the file is local, and its layout allows it. */
    public static @Nullable ArrayColumns of(Path file, ArrayLayout layout) {
        if (Locations.isRemote(file)
                || !StoredRows.verbatim(layout)
                || layout.rows() > Integer.MAX_VALUE / Double.BYTES
                || (layout.columnMajor() && layout.dimensions().size() != 2)) {
            return null;
        }
        try {
            return new ArrayColumns(file, Files.getLastModifiedTime(file), layout);
        } catch (IOException e) {
            throw Faults.unreadable(file.toString(), e);
        }
    }

    @Override
    public int rows() {
        return (int) layout.rows();
    }

    @Override
    public boolean transposed() {
        return layout.columnMajor();
    }

    @Override
    public DenseRows read(int from, int to, ByteBuffer scratch) {
        return transposed()
                ? readRuns(from * layout.rows(), to - from, rows(), rows(), scratch)
                : readRows(0, rows(), from, to, scratch);
    }

    @Override
    public boolean splitsRows() {
        return !transposed();
    }

    @Override
    public DenseRows readRows(int top, int bottom, int from, int to, ByteBuffer scratch) {
        return readRuns(top * layout.columns() + from, bottom - top, to - from, layout.columns(), scratch);
    }

    /** Runs of cells that begin {@code stride} apart, from the {@code first} cell on, each as a row. */
    private DenseRows readRuns(long first, int count, int length, long stride, ByteBuffer scratch) {
        int bytes = layout.element().bytes();
        int runs = stride == length ? 1 : count;
        int run = count / runs * length * bytes;
        try (FileChannel channel = FileChannel.open(file)) {
            for (int i = 0; i < runs; i++) {
                long start = layout.offset() + (first + i * stride) * bytes;
                scratch.limit((i + 1) * run).position(i * run);
                while (scratch.hasRemaining()) {
                    if (channel.read(scratch, start + scratch.position() - (long) i * run) < 0) {
                        throw Faults.changed(file);
                    }
                }
            }
            if (!Files.getLastModifiedTime(file).equals(modified)) {
                throw Faults.changed(file);
            }
        } catch (IOException e) {
            throw Faults.unreadable(file.toString(), e);
        }
        return new DenseRows(count, length, layout.element().cellType(), scratch.flip());
    }

    @Override
    public int cellBytes() {
        return layout.element().bytes();
    }
}
