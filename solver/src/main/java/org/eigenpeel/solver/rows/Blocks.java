package org.eigenpeel.solver.rows;

import java.util.List;

/** Blocks of rows that can be visited again and again, wherever they are kept. */
public interface Blocks {

    int count();

    /** One block. It may lie in a buffer of that lane's, and then lasts only until the lane's next call. */
    WeightedRows block(int index, int lane);

    /** The number, from 0, that the block's first row has in the whole table. */
    long firstRow(int index);

    int rows(int index);

    /** Whether a block is in memory. */
    default boolean isHeld(int index) {
        return true;
    }

    /** Says that the caller keeps a block in a form of its own, and will not ask for it again. */
    default void release(int index) {}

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
