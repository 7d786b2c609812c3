package org.eigenpeel.formats.binary;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import org.eigenpeel.formats.source.CountingReader;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.rows.Transposition;

/** Reads the rows of an array that is stored column by column, a panel of rows at a time. */
public final class ColumnMajorReader extends CountingReader {
    private static final long PANEL_BYTES =
            Math.min(64 << 20, Runtime.getRuntime().maxMemory() / 16);

    private final ArrayLayout layout;
    private final FileChannel file;
    private final int columns;
    private final int width;
    private final Transposition transposition = new Transposition();

    /** Rows {@code panelStart} on, column by column, with the columns in their flattened order. */
    private byte[] panel = new byte[0];

    private long panelStart;
    private int panelRows;

    public ColumnMajorReader(String name, Path path, ArrayLayout layout, Share share) throws IOException {
        super(name, share.from(layout.rows()), share.to(layout.rows()));
        this.layout = layout;
        columns = (int) layout.columns();
        width = layout.element().bytes();
        file = FileChannel.open(path);
    }

    @Override
    protected RowBlock read(long first, long left) throws IOException {
        if (first >= panelStart + panelRows) {
            load(first, left);
        }
        int skipped = (int) (first - panelStart);
        int rows = Math.min(panelRows - skipped, DenseRows.blockRows(columns));
        byte[] stored = new byte[rows * columns * width];
        ByteBuffer cells = ByteBuffer.wrap(panel).position(skipped * width).slice();
        transposition.copy(
                new Transposition.Source(cells, /* rows= */ columns, /* columns= */ rows, panelRows, width),
                ByteBuffer.wrap(stored),
                columns);
        Element element = layout.element();
        return new DenseRows(rows, columns, element.cellType(), element.toCells(stored, layout.order()));
    }

    private void load(long first, long left) throws IOException {
        int block = DenseRows.blockRows(columns);
        long blocks = Math.max(1, PANEL_BYTES / ((long) block * columns * width));
        panelStart = first;
        panelRows = (int) Math.min(left, Math.min(64, blocks) * block);
        int run = panelRows * width;
        if (panel.length < run * columns) {
            panel = new byte[run * columns];
        }
        for (int column = 0; column < columns; column++) {
            long position = layout.offset() + (storedColumn(column) * layout.rows() + first) * width;
            ByteBuffer into = ByteBuffer.wrap(panel, column * run, run).slice();
            while (into.hasRemaining()) {
                if (file.read(into, position + into.position()) < 0) {
                    throw new EOFException();
                }
            }
        }
    }

    /** A row is flattened with its last index fastest, but the file has the first fastest. */
    private long storedColumn(int column) {
        long stored = 0;
        long rest = column;
        for (int axis = layout.dimensions().size() - 1; axis > 0; axis--) {
            long length = layout.dimensions().get(axis);
            stored = stored * length + rest % length;
            rest /= length;
        }
        return stored;
    }

    @Override
    protected void release() throws IOException {
        file.close();
    }
}
