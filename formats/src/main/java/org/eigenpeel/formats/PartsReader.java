package org.eigenpeel.formats;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.ReadOptions;
import org.jspecify.annotations.Nullable;

/** Reads pieces of parts, one after another. */
final class PartsReader implements BlockReader {
    record Piece(Part part, Share share) {}

    private final Iterator<Piece> pieces;
    private final ReadOptions options;
    private final List<String> labelNames;
    private @Nullable Part part;
    private @Nullable Table table;
    private @Nullable BlockReader reader;

    /** Where the open part has each label, or -1. */
    private int[] labelPlaces = new int[0];

    PartsReader(List<Piece> pieces, ReadOptions options, List<String> labelNames) {
        this.pieces = pieces.iterator();
        this.options = options;
        this.labelNames = labelNames;
    }

    @Override
    public @Nullable RowBlock next() {
        RowBlock block = reader == null ? null : reader.next();
        while (block == null && pieces.hasNext()) {
            block = start(pieces.next()).next();
        }
        return block;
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
                        && region.file().equals(Path.of(requireNonNull(part).input()))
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
