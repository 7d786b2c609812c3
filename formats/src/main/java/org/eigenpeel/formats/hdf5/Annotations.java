package org.eigenpeel.formats.hdf5;

import io.jhdf.api.Node;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.Room;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.source.Decoding;
import org.eigenpeel.formats.source.DescribedTable;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.Names;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Shape;
import org.jspecify.annotations.Nullable;

/**
 * What a file says of a matrix's rows and columns.
 *
 * @param labels the columns that are carried along with the rows, by name
 * @param names the name of each of the matrix's columns, or none
 * @param used the columns in use, rising; null for all
 */
record Annotations(Map<String, TextColumn> labels, List<String> names, int @Nullable [] used, List<String> notices) {

    /** The table of a matrix of this shape, whose readers give only the columns in use. */
    Table table(
            Hdf5File file, Node matrix, Shape whole, boolean splittable, DescribedTable.Rows rows, Runnable release) {
        if ((!names.isEmpty() && names.size() != whole.columns())
                || labels.values().stream().anyMatch(label -> label.length() != whole.rows())) {
            throw Faults.damaged(
                    file.mention(matrix),
                    "it is " + whole.rows() + " x " + whole.columns()
                            + ", which does not match the names of its rows and columns");
        }
        int[] kept = used;
        Shape shape = kept == null
                ? new Shape(
                        whole.rows(),
                        whole.columns(),
                        whole.sparse(),
                        whole.bytes(),
                        Names.distinct(names),
                        whole.imageShape())
                : new Shape(
                        whole.rows(),
                        kept.length,
                        whole.sparse(),
                        whole.bytes() / whole.columns() * kept.length,
                        Arrays.stream(kept).mapToObj(Names.distinct(names)::get).toList(),
                        List.of());
        return new DescribedTable(
                file.name(),
                shape,
                List.copyOf(labels.keySet()),
                notices,
                splittable,
                share -> new Labelled(file, rows.read(share), share.from(whole.rows())),
                release);
    }

    /** Reads the labels only when they are asked for. */
    private final class Labelled implements BlockReader {
        private static final int RUN = 1 << 12;

        private final Hdf5File file;
        private final BlockReader cells;
        private long blockStart;
        private long nextRow;
        private long runStart = -1;
        private List<List<String>> run = List.of();

        Labelled(Hdf5File file, BlockReader cells, long first) {
            this.file = file;
            this.cells = cells;
            nextRow = first;
        }

        @Override
        public @Nullable RowBlock next() {
            return next(Room.NEW_EACH_TIME);
        }

        @Override
        public @Nullable RowBlock next(Room room) {
            RowBlock block = cells.next(room);
            blockStart = nextRow;
            nextRow += block == null ? 0 : block.rows();
            return block;
        }

        @Override
        public List<String> labels(int row) {
            long first = (blockStart + row) / RUN * RUN;
            return Decoding.guard(file.name(), () -> "a label of its rows", () -> {
                if (first != runStart) {
                    run = labels.values().stream()
                            .map(label -> label.run().read(first, (int) Math.min(RUN, label.length() - first)))
                            .toList();
                    runStart = first;
                }
                return run.stream()
                        .map(label -> label.get((int) (blockStart + row - first)))
                        .toList();
            });
        }

        @Override
        public @Nullable Region region() {
            return cells.region();
        }

        @Override
        public String locate(int row) {
            return cells.locate(row);
        }

        @Override
        public void close() {
            cells.close();
        }
    }
}
