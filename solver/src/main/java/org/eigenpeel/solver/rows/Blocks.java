package org.eigenpeel.solver.rows;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;

/** Blocks of rows that can be visited again and again, wherever they are kept. */
public interface Blocks {

    int count();

    /** One block. It may lie in a buffer of that lane's, and then lasts only until the lane's next call. */
    WeightedRows block(int index, int lane);

    /** A block with only its entries in the columns {@code from} up to {@code to}, which keep their numbers. */
    default WeightedRows entries(int index, int from, int to, int lane) {
        WeightedRows block = block(index, lane);
        return new WeightedRows(PackedRows.of(block.entries()).between(from, to), block.weights());
    }

    /** The number, from 0, that the block's first row has in the whole table. */
    long firstRow(int index);

    int rows(int index);

    default long rows() {
        return IntStream.range(0, count()).mapToLong(this::rows).sum();
    }

    /** Whether a block is in memory. */
    default boolean isHeld(int index) {
        return true;
    }

    /** The memory that holds a sparse block, to overwrite; empty if none is to be had. The block is then gone. */
    default ByteBuffer handOver(int index) {
        return ByteBuffer.allocate(0);
    }

    static Blocks of(List<WeightedRows> blocks) {
        long[] firstRows = new long[blocks.size()];
        for (int i = 1; i < firstRows.length; i++) {
            firstRows[i] = firstRows[i - 1] + blocks.get(i - 1).rows();
        }
        return new Blocks() {
            @Override
            public int count() {
                return blocks.size();
            }

            @Override
            public WeightedRows block(int index, int lane) {
                return blocks.get(index);
            }

            @Override
            public int rows(int index) {
                return blocks.get(index).rows();
            }

            @Override
            public long firstRow(int index) {
                return firstRows[index];
            }
        };
    }
}
