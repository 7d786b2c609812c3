package org.eigenpeel.solver.rows;

import java.util.List;

/** Blocks of rows that can be visited again and again, wherever they are kept. */
public interface Blocks {
    int count();

    /** One block. It may lie in a buffer of that lane's, and then lasts only until the lane's next call. */
    RowBlock block(int index, int lane);

    /** Whether a block stays valid for good, rather than until its lane's next call. */
    default boolean isHeld(int index) {
        return true;
    }

    /** Whether memory has room for the sparse blocks once more, in an order that is quicker to multiply by. */
    default boolean hasRoomForCopy() {
        return false;
    }

    /** The number, from 0, that the block's first row has in the whole table. */
    long firstRow(int index);

    static Blocks of(List<? extends RowBlock> blocks) {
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
            public RowBlock block(int index, int lane) {
                return blocks.get(index);
            }

            @Override
            public long firstRow(int index) {
                return firstRows[index];
            }
        };
    }
}
