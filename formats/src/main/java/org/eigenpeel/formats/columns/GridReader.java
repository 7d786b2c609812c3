package org.eigenpeel.formats.columns;

import java.util.List;
import java.util.stream.Stream;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.Room;
import org.eigenpeel.solver.rows.RowBlock;
import org.jspecify.annotations.Nullable;

/** Gathers the parsed rows of a text table or a sheet into blocks. */
final class GridReader implements BlockReader {
    private final Records records;
    private final RowParser parser;
    private final long firstLine;
    private final int sampledRows;
    private final BlockBuilder block;
    private final long[] lines;
    private long rowsRead;

    GridReader(Records records, RowParser parser, long firstLine, int sampledRows) {
        this.records = records;
        this.parser = parser;
        this.firstLine = firstLine;
        this.sampledRows = sampledRows;
        this.block = new BlockBuilder(parser.values().length);
        this.lines = new long[block.capacity()];
    }

    @Override
    public @Nullable RowBlock next() {
        return next(Room.NEW_EACH_TIME);
    }

    @Override
    public @Nullable RowBlock next(Room room) {
        block.use(room);
        int rows = 0;
        parser.labels().keep(0);
        while (rows < lines.length && records.nextRow(parser)) {
            if (parser.line() >= firstLine && parser.finish()) {
                block.add(parser.values(), 0);
                lines[rows++] = parser.line();
            } else {
                parser.labels().keep(rows);
            }
        }
        rowsRead += rows;
        if (rowsRead > sampledRows) {
            parser.checkColumnsLeftOut();
        }
        return block.take();
    }

    @Override
    public List<String> labels(int row) {
        return parser.labels().row(row);
    }

    @Override
    public String locate(int row) {
        return records.locate(lines[row]);
    }

    @Override
    public List<String> notices() {
        return Stream.concat(records.notices().stream(), parser.notices().stream())
                .toList();
    }

    @Override
    public void close() {
        records.close();
    }
}
