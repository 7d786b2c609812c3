package org.eigenpeel.formats;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.eigenpeel.formats.source.Locations;
import org.eigenpeel.formats.sparse.SparseBuilder;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.rows.SparseRows;
import org.eigenpeel.solver.settings.ReadOptions;
import org.jspecify.annotations.Nullable;

/** Reads pieces of parts, one after another. */
final class PartsReader implements BlockReader {
    record Piece(Part part, Share share) {}

    private final Iterator<Piece> pieces;
    private final ReadOptions options;
    private final List<String> labelNames;
    private final boolean sparse;
    private final List<String> notices = new ArrayList<>();
    private @Nullable Part part;
    private @Nullable Table table;
    private @Nullable BlockReader reader;

    /** Where the open part has each label, or -1. */
    private int[] labelPlaces = new int[0];

    PartsReader(List<Piece> pieces, ReadOptions options, List<String> labelNames, boolean sparse) {
        this.sparse = sparse;
        this.pieces = pieces.iterator();
        this.options = options;
        this.labelNames = labelNames;
    }

    @Override
    public @Nullable RowBlock next() {
        return next(Room.NEW_EACH_TIME);
    }

    @Override
    public @Nullable RowBlock next(Room room) {
        RowBlock block = reader == null ? null : reader.next(room);
        while (block == null && pieces.hasNext()) {
            block = start(pieces.next()).next(room);
        }
        return sparse && block instanceof DenseRows dense ? sparse(dense) : block;
    }

    private static SparseRows sparse(DenseRows block) {
        SparseBuilder builder = new SparseBuilder(block.columns());
        double[] values = new double[block.columns()];
        for (int row = 0; row < block.rows(); row++) {
            block.copyRow(row, values);
            for (int column = 0; column < values.length; column++) {
                if (values[column] != 0) {
                    builder.add(column, values[column]);
                }
            }
            builder.endRow();
        }
        return builder.take();
    }

    @Override
    public List<String> notices() {
        return Stream.concat(notices.stream(), reader == null ? Stream.empty() : reader.notices().stream())
                .distinct()
                .limit(5)
                .toList();
    }

    private BlockReader start(Piece piece) {
        closeReader();
        Table open = table;
        if (open == null || !piece.part().equals(part)) {
            close();
            part = piece.part();
            open = part.open(options);
            table = open;
            labelPlaces =
                    labelNames.stream().mapToInt(open.labelNames()::indexOf).toArray();
        }
        reader = open.read(piece.share());
        return reader;
    }

    @Override
    public @Nullable Region region() {
        // A part that was spooled loses its copy when the next one is opened.
        Region region = requireNonNull(reader).region();
        return region != null
                        && !sparse
                        && region.file()
                                .equals(Locations.path(requireNonNull(part).input()))
                ? region
                : null;
    }

    @Override
    public List<String> labels(int row) {
        List<String> own = requireNonNull(reader).labels(row);
        return Arrays.stream(labelPlaces)
                .mapToObj(place -> place < 0 ? "" : own.get(place))
                .toList();
    }

    @Override
    public String locate(int row) {
        return requireNonNull(reader).locate(row);
    }

    private void closeReader() {
        if (reader != null) {
            notices.addAll(reader.notices());
            reader.close();
            reader = null;
        }
    }

    @Override
    public void close() {
        closeReader();
        if (table != null) {
            table.close();
            table = null;
        }
    }
}
