package org.eigenpeel.formats.binary;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import org.eigenpeel.formats.Room;
import org.eigenpeel.formats.source.CountingReader;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Scratch;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.rows.Transposition;

/** Reads the rows of an array that is stored column by column, a panel of rows at a time. */
public final class ColumnMajorReader extends CountingReader {
    private static final long PANEL_BYTES =
            Math.min(64 << 20, Runtime.getRuntime().maxMemory() / 16);
    // A read of this much is worth its call, and a longer panel would only leave the cache.
    private static final int RUN_BYTES = 16 << 10;
    private static final int COLUMNS_PER_TASK = 2048;

    private final ArrayLayout layout;
    private final FileChannel file;
    private final int columns;
    private final int width;
    private final Transposition transposition = new Transposition();

    private final Arena arena = new Arena();
    private final Scratch nativePanel = new Scratch(arena);

    /** Rows {@code panelStart} on, column by column, with the columns in their flattened order. */
    private ByteBuffer panel = ByteBuffer.allocate(0);

    private byte[] stored = {};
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
    protected RowBlock read(long first, long left, Room room) throws IOException {
        Element element = layout.element();
        boolean verbatim = element.verbatim(layout.order());
        int rows = (int) Math.min(left, DenseRows.blockRows(columns));
        ByteBuffer cells = room.take(rows * columns * element.cellType().bytes());
        if (first >= panelStart + panelRows) {
            load(first, left, cells.isDirect());
        }
        int bytes = rows * columns * width;
        stored = verbatim || stored.length >= bytes ? stored : new byte[bytes];
        ByteBuffer turned = verbatim ? cells : ByteBuffer.wrap(stored, 0, bytes).order(layout.order());
        int skipped = (int) (first - panelStart);
        CellType moved = verbatim ? element.cellType() : element.ofSameWidth();
        transposition.copy(
                new DenseRows(/* rows= */ columns, /* columns= */ panelRows, moved, panel),
                skipped,
                skipped + rows,
                turned,
                columns);
        return new DenseRows(rows, columns, element.cellType(), verbatim ? cells : element.toCells(turned, cells));
    }

    /** The panel is native only if the blocks are, which shows that the native libraries are loaded. */
    private void load(long first, long left, boolean isNative) throws IOException {
        int block = DenseRows.blockRows(columns);
        long blocks = Math.min(PANEL_BYTES / ((long) block * columns * width), RUN_BYTES / (block * width));
        panelStart = first;
        panelRows = (int) Math.min(left, Math.max(1, blocks) * block);
        int bytes = panelRows * width * columns;
        if (panel.capacity() < bytes) {
            panel = isNative ? nativePanel.bytes(bytes) : ByteBuffer.allocate(bytes);
        }
        panel.limit(bytes);
        try {
            Lanes.share((columns - 1) / COLUMNS_PER_TASK + 1, task -> {
                for (int column = task * COLUMNS_PER_TASK;
                        column < Math.min(columns, (task + 1L) * COLUMNS_PER_TASK);
                        column++) {
                    loadColumn(column);
                }
            });
        } catch (UncheckedIOException fault) {
            throw fault.getCause();
        }
    }

    private void loadColumn(int column) {
        long position = layout.offset() + (storedColumn(column) * layout.rows() + panelStart) * width;
        ByteBuffer into = panel.slice(column * panelRows * width, panelRows * width);
        try {
            while (into.hasRemaining()) {
                if (file.read(into, position + into.position()) < 0) {
                    throw new EOFException();
                }
            }
        } catch (IOException fault) {
            throw new UncheckedIOException(fault);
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
        try (arena) {
            file.close();
        }
    }
}
