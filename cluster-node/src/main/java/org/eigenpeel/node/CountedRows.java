package org.eigenpeel.node;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.store.RowStore;
import org.eigenpeel.protocol.Reply;
import org.eigenpeel.protocol.ShardCommand;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.WeightedRows;
import org.jspecify.annotations.Nullable;

/** The rows of the pass that finds the means for {@code --missing mean}, which spare the next pass its parsing if all fit. */
final class CountedRows implements AutoCloseable {
    private final ShardCommand.Portion portion;
    private final RowStore store = new RowStore(Long.MAX_VALUE, 1);
    private long room;
    private Reply.@Nullable Reading reading;

    CountedRows(ShardCommand.Portion portion, long budget) {
        this.portion = portion;
        room = budget;
    }

    /** As {@link RowStore#add}. A block that lies in a file as it is can be read again as quickly as it is kept. */
    Runnable add(WeightedRows rows, long firstRow, BlockReader.@Nullable Region region) {
        room = region == null ? room - rows.block().bytes() : -1;
        return room < 0 ? () -> {} : store.add(rows, firstRow, null);
    }

    void end(Reply.Reading ended) {
        reading = ended;
    }

    /** Whether it has all the rows of this portion. */
    boolean holds(ShardCommand.Portion wanted) {
        return reading != null
                && room >= 0
                && wanted.share().equals(portion.share())
                && wanted.direct() == portion.direct();
    }

    BlockReader read() {
        Reply.Reading first = requireNonNull(reading);
        return new BlockReader() {
            private int index = -1;
            private double @Nullable [] weights;

            @Override
            public @Nullable RowBlock next() {
                if (index + 1 == store.count()) {
                    return null;
                }
                WeightedRows rows = store.block(++index, 0);
                weights = rows.weights();
                return rows.block();
            }

            @Override
            public double @Nullable [] weights() {
                return weights;
            }

            @Override
            public String locate(int row) {
                return "row " + (store.firstRow(index) + row + 1) + " of those in use";
            }

            @Override
            public long droppedRows() {
                return first.droppedRows();
            }

            @Override
            public List<String> notices() {
                return first.notices();
            }

            @Override
            public void close() {}
        };
    }

    @Override
    public void close() {
        store.close();
    }
}
