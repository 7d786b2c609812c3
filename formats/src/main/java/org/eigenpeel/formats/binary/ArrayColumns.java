package org.eigenpeel.formats.binary;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.ColumnReader;
import org.eigenpeel.solver.rows.DenseRows;

/** Runs of columns of an array that lies in a file just as its cells are held. */
record ArrayColumns(Path file, FileTime modified, ArrayLayout layout) implements ColumnReader {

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
        int bytes = layout.element().bytes();
        int runs = transposed() ? 1 : rows();
        int run = (to - from) * rows() / runs * bytes;
        try (FileChannel channel = FileChannel.open(file)) {
            for (int i = 0; i < runs; i++) {
                long start =
                        layout.offset() + (transposed() ? (long) from * rows() : i * layout.columns() + from) * bytes;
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
        CellType type = layout.element().cellType();
        return transposed()
                ? new DenseRows(to - from, rows(), type, scratch.flip())
                : new DenseRows(rows(), to - from, type, scratch.flip());
    }

    @Override
    public int cellBytes() {
        return layout.element().bytes();
    }
}
