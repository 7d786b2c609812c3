package org.eigenpeel.formats.binary;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import org.eigenpeel.formats.Room;
import org.eigenpeel.formats.source.CountingReader;
import org.eigenpeel.formats.source.Locations;
import org.eigenpeel.formats.source.Source;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Share;
import org.jspecify.annotations.Nullable;

/** Streams the rows of an array that is stored row by row. */
final class RowMajorReader extends CountingReader {
    /** The JDK copies each read into the heap through a native buffer of the same size, which should stay in cache. */
    private static final int CHUNK = 1 << 18;

    /** The arrays of a sparse matrix are one column each, and very long. */
    private static final int VECTOR_BLOCK_ROWS = 1 << 14;

    private final ArrayLayout layout;
    private final InputStream in;
    private final @Nullable Path verbatimFile;
    /** What {@link #in} reads, where its bytes can go straight into a block. */
    private final @Nullable FileChannel file;

    private final int columns;
    private final int rowBytes;
    private final boolean readsToEnd;
    private byte[] stored = {};

    RowMajorReader(Source source, ArrayLayout layout, Share share) throws IOException {
        super(source.name(), share.from(layout.rows()), share.to(layout.rows()));
        this.layout = layout;
        columns = (int) layout.columns();
        rowBytes = columns * layout.element().bytes();
        readsToEnd = share.to(layout.rows()) == layout.rows();
        verbatimFile = layout.element().verbatim(layout.order()) ? source.plainFile() : null;
        file = verbatimFile == null || Locations.isRemote(verbatimFile) ? null : FileChannel.open(verbatimFile);
        in = file == null ? source.open() : Channels.newInputStream(file);
        try {
            long start = layout.offset() + share.from(layout.rows()) * rowBytes;
            if (source.plainFile() != null) {
                in.skipNBytes(start);
            } else {
                // Skipping would seek, which a pipe cannot.
                in.readNBytes(Math.toIntExact(start));
            }
        } catch (IOException e) {
            in.close();
            throw e;
        }
    }

    @Override
    protected RowBlock read(long first, long left, Room room) throws IOException {
        int rows = (int) Math.min(left, columns == 1 ? VECTOR_BLOCK_ROWS : DenseRows.blockRows(columns));
        Element element = layout.element();
        ByteBuffer cells = room.take(rows * columns * element.cellType().bytes());
        if (file != null) {
            fill(first, rows, (from, count) -> file.read(cells.slice(from, count)));
        } else if (cells.hasArray() && element.verbatim(layout.order())) {
            fill(first, rows, (from, count) -> in.read(cells.array(), cells.arrayOffset() + from, count));
        } else {
            stored = stored.length < rows * rowBytes ? new byte[rows * rowBytes] : stored;
            fill(first, rows, (from, count) -> in.read(stored, from, count));
            element.toCells(ByteBuffer.wrap(stored, 0, rows * rowBytes).order(layout.order()), cells);
        }
        return new DenseRows(rows, columns, element.cellType(), cells);
    }

    private interface Transfer {
        /** Returns how many bytes it read, or −1 at the end. */
        int read(int from, int count) throws IOException;
    }

    private void fill(long first, int rows, Transfer transfer) throws IOException {
        for (int filled = 0; filled < rows * rowBytes; ) {
            int count = transfer.read(filled, Math.min(CHUNK, rows * rowBytes - filled));
            if (count < 0) {
                throw new BadInputException(name() + " is truncated: it ends in row " + (first + filled / rowBytes + 1)
                        + " of " + layout.rows() + ". Copy or export it again.");
            }
            filled += count;
        }
    }

    @Override
    protected void finish() throws IOException {
        // Reading on to the end also makes a compressed stream check its checksum.
        if (readsToEnd && in.read() >= 0) {
            throw new BadInputException(name() + " has trailing bytes after the " + layout.describe()
                    + " numbers that its header declares. Give arrays that were joined as separate files.");
        }
    }

    @Override
    public @Nullable Region region() {
        return verbatimFile == null ? null : new Region(verbatimFile, layout.offset() + blockStart() * rowBytes);
    }

    @Override
    protected void release() throws IOException {
        in.close();
    }
}
