package org.eigenpeel.scores;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.Room;
import org.eigenpeel.formats.Table;
import org.eigenpeel.solver.linalg.Natives;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Share;
import org.jspecify.annotations.Nullable;

/**
 * A table's rows in batches that are each worth a lane's turn. Wide rows come a few to a block, and a product with so few
 * would only wait for the components to come from memory. A pipe's rows are never held back for later ones.
 */
final class Batches {
    /** About the heap that a batch takes, with its result as text. */
    static final long HEAP_BYTES = 96 << 20;

    private static final int MOST_ROWS = 1 << 14;
    private static final int MOST_RESULT_CELLS = 1 << 19;
    private static final int MOST_BYTES = 16 << 20;
    private static final int AMPLE_ROWS = 256;
    private static final int AMPLE_BYTES = 2 << 20;

    private final Table table;
    private final BlockReader reader;
    private final boolean labelled;
    private final int mostRows;
    private final Queue<Buffer> free = new ConcurrentLinkedQueue<>();
    private Buffer buffer = new Buffer();
    private @Nullable RowBlock block;
    private boolean ended;
    private int taken;
    private long rows;

    /**
     * Consecutive rows, from row {@code first} of the table on.
     *
     * @param labels for each row, if they were asked for
     * @param spent what no later batch needs
     */
    record Batch(long first, List<RowBlock> parts, List<List<String>> labels, List<Buffer> spent) {}

    /** Memory for one block after another. */
    static final class Buffer implements Room {
        private static final int WORTH_BLAS = 1 << 20;

        private ByteBuffer memory = ByteBuffer.allocate(0);

        @Override
        public ByteBuffer take(int bytes) {
            if (memory.capacity() < bytes && bytes < WORTH_BLAS) {
                memory = ByteBuffer.allocate(bytes);
            } else if (memory.capacity() < bytes) {
                // Readers hand native memory to BLAS.
                Natives.loadBlas();
                memory = ByteBuffer.allocateDirect(bytes);
            }
            return memory.slice(0, bytes);
        }
    }

    /** Each row will be mapped to {@code width} numbers. */
    Batches(Table table, BlockReader reader, int width, boolean labelled) {
        this.table = table;
        this.reader = reader;
        this.labelled = labelled;
        mostRows = Math.max(DenseRows.blockRows(width), Math.min(MOST_ROWS, MOST_RESULT_CELLS / width));
    }

    /** Null at the end. */
    @Nullable
    Batch next() {
        Batch batch = new Batch(rows, new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        int count = 0;
        long bytes = 0;
        do {
            RowBlock source = unfinishedBlock();
            if (source == null) {
                break;
            }
            int end = Math.min(source.rows(), taken + mostRows - count);
            RowBlock part = end - taken == source.rows() ? source : source.slice(taken, end);
            for (int row = taken; labelled && row < end; row++) {
                batch.labels.add(reader.labels(row));
            }
            batch.parts.add(part);
            taken = end;
            count += part.rows();
            bytes += part.bytes();
            if (taken == source.rows()) {
                batch.spent.add(buffer);
            }
        } while (!table.onePass() && count < mostRows && bytes < (count < AMPLE_ROWS ? MOST_BYTES : AMPLE_BYTES));
        rows += count;
        return count == 0 ? null : batch;
    }

    private @Nullable RowBlock unfinishedBlock() {
        if (!ended && (block == null || taken == block.rows())) {
            Buffer used = free.poll();
            buffer = used == null ? new Buffer() : used;
            block = reader.next(buffer);
            ended = block == null;
            taken = 0;
        }
        return block;
    }

    /** Says that this batch and all before it are done with. */
    void recycle(Batch batch) {
        free.addAll(batch.spent);
    }

    /** How a message points at a row. A file is read again up to it; a pipe's has to be in the last batch. */
    String locate(long row) {
        if (table.onePass()) {
            return reader.locate((int) (row - rows) + taken);
        }
        try (BlockReader again = table.read(Share.WHOLE)) {
            long first = 0;
            for (RowBlock earlier = again.next(); earlier != null; earlier = again.next()) {
                if (row < first + earlier.rows()) {
                    return again.locate((int) (row - first));
                }
                first += earlier.rows();
            }
        }
        return table.name() + ", row " + (row + 1);
    }
}
