package org.eigenpeel.formats;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import org.eigenpeel.formats.source.SpoolingSource;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.ReadOptions;

/** Several files as one table. Only the part that is being read is open. */
final class PartsTable implements Table {
    /** A splittable part is cut into pieces of about this fraction of a share, which bounds how uneven shares can be. */
    private static final int PIECES_PER_SHARE = 16;

    private final String name;
    private final List<Part> parts = new ArrayList<>();
    private final List<Table> pipes = new ArrayList<>();
    private final Set<String> labelNames = new LinkedHashSet<>();
    private final List<String> notices = new ArrayList<>();
    private final ReadOptions options;
    private final Shape shape;
    private boolean columnsChosen;
    private IntFunction<String> columnName = String::valueOf;
    private boolean sparseByContent = true;

    PartsTable(String name, List<String> files, ReadOptions given) {
        this.name = name;
        try {
            files.forEach(file -> add(file, given));
            if (parts.isEmpty()) {
                throw new BadInputException(name + " has no rows.");
            }
            options = withCommonIndices(given);
            shape = commonShape(given);
        } catch (RuntimeException e) {
            pipes.forEach(Table::close);
            throw e;
        }
        notices.add(0, "Reading " + files.size() + " files as one table.");
    }

    private void add(String file, ReadOptions given) {
        SpoolingSource source = InputPaths.source(file);
        boolean piped = source.onePass();
        FileTable table = FileTable.open(source, given, piped);
        if (piped) {
            pipes.add(table);
        }
        try {
            if (table.shape().rows() == 0 && empty(table)) {
                return;
            }
            if (parts.isEmpty()) {
                notices.addAll(table.notices());
                columnsChosen = table.columnsChosen();
                columnName = table::columnName;
            } else if (columnsChosen != table.columnsChosen()) {
                throw disagreement(file, "is in a format that names its columns differently");
            }
            labelNames.addAll(table.labelNames());
            sparseByContent &= table.sparseByContent();
            Shape own = table.shape();
            // Thousands of parts need not keep thousands of copies of the same names.
            if (!parts.isEmpty()
                    && own.columnNames().equals(parts.get(0).shape().columnNames())) {
                List<String> names = parts.get(0).shape().columnNames();
                own = new Shape(own.rows(), own.columns(), own.sparse(), own.bytes(), names, own.imageShape());
            }
            parts.add(
                    new Part(file, source.size(), own, table.splittable(), table.settle(given), piped ? source : null));
        } finally {
            if (!piped) {
                table.close();
            }
        }
    }

    private static boolean empty(Table table) {
        try (BlockReader reader = table.read(Share.WHOLE)) {
            return reader.next() == null;
        }
    }

    /** A LIBSVM part may lack the lowest index or the highest, so all take the range that they span together. */
    private ReadOptions withCommonIndices(ReadOptions given) {
        int first = 1;
        int end = -1;
        for (Part part : parts) {
            Integer features = part.settled().features();
            Integer firstIndex = part.settled().firstIndex();
            if (features != null && firstIndex != null) {
                first = Math.min(first, firstIndex);
                end = Math.max(end, firstIndex + features);
            }
        }
        Integer features = given.features();
        return end <= first
                ? given
                : given.toBuilder()
                        .firstIndex(first)
                        .features(features != null ? features : end - first)
                        .build();
    }

    private Shape commonShape(ReadOptions given) {
        Shape first = parts.get(0).shapeUnder(options, given);
        long rows = 0;
        long bytes = 0;
        boolean sparse = parts.stream().anyMatch(part -> part.shape().sparse());
        for (Part part : parts) {
            Shape own = part.shapeUnder(options, given);
            Shape alike = new Shape(0, own.columns(), first.sparse(), 0, own.columnNames(), own.imageShape());
            String difference = ColumnDifference.of(sparseByContent ? alike : own, first);
            if (difference != null) {
                throw disagreement(part.input(), difference);
            }
            rows += own.rows();
            bytes += own.bytes();
        }
        return new Shape(rows, first.columns(), sparse, bytes, first.columnNames(), first.imageShape());
    }

    private BadInputException disagreement(String file, String difference) {
        return new BadInputException(
                "The parts disagree on their columns: beside " + parts.get(0).input() + ", " + file + " " + difference
                        + ". Leave that file out, or name with --columns those that all have, even if some leave them empty.");
    }

    /** Whether the parts' format has applied the options that choose columns. */
    boolean columnsChosen() {
        return columnsChosen;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public Shape shape() {
        return shape;
    }

    @Override
    public String columnName(int column) {
        return columnName.apply(column);
    }

    @Override
    public boolean splittable() {
        return true;
    }

    @Override
    public ReadOptions settle(ReadOptions given) {
        return given.toBuilder()
                .missing(
                        given.missing() != null
                                ? given.missing()
                                : parts.get(0).settled().missing())
                .features(options.features())
                .firstIndex(options.firstIndex())
                .build();
    }

    @Override
    public List<String> notices() {
        return List.copyOf(notices);
    }

    @Override
    public List<String> labelNames() {
        return List.copyOf(labelNames);
    }

    /** The parts lie end to end, and a share takes the pieces whose middles fall within its range of bytes. */
    @Override
    public BlockReader read(Share share) {
        long total = parts.stream().mapToLong(Part::size).sum();
        long pieceSize = Math.max(1, total / share.count() / PIECES_PER_SHARE);
        List<PartsReader.Piece> pieces = new ArrayList<>();
        long start = 0;
        for (Part part : parts) {
            int count = part.splittable() && share.count() > 1 ? (int) Math.max(1, part.size() / pieceSize) : 1;
            for (int index = 0; index < count; index++) {
                Share piece = new Share(index, count);
                long middle = start + (piece.from(part.size()) + piece.to(part.size())) / 2;
                if (middle >= share.from(total) && middle < share.to(total)) {
                    pieces.add(new PartsReader.Piece(part, piece));
                }
            }
            start += part.size();
        }
        return new PartsReader(pieces, options, labelNames(), shape.sparse());
    }

    @Override
    public void close() {
        pipes.forEach(Table::close);
    }
}
