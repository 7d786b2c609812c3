package org.eigenpeel.formats.parquet;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.RowGroup;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.columns.Column;
import org.eigenpeel.formats.columns.Column.Content;
import org.eigenpeel.formats.columns.Selection;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.Source;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.ReadOptions;

/** One Parquet file. Its schema says what each column holds, so nothing is guessed. */
final class ParquetTable implements Table {
    private final String name;
    private final boolean plain;
    private final Path file;
    private final Footer footer;
    private final Selection selection;
    private final List<Field> used;
    private final List<Field> aside = new ArrayList<>();
    private final List<String> labelNames = new ArrayList<>();
    private final Shape shape;

    ParquetTable(Source source, ReadOptions options) throws IOException {
        name = source.name();
        plain = source.plainFile() != null;
        file = source.seekableFile();
        footer = Footer.read(name, file);
        List<Column> columns = footer.fields().stream()
                .map(field -> new Column(field.name(), content(field)))
                .toList();
        selection = new Selection(name, columns, true, options);

        used = Arrays.stream(selection.used()).mapToObj(this::numericField).toList();
        int[] asidePlaces = selection.aside();
        List<String> asideNames = selection.asideNames();
        for (int i = 0; i < asidePlaces.length; i++) {
            Field field = footer.fields().get(asidePlaces[i]);
            if (field.isFlat()) {
                aside.add(field);
                labelNames.add(asideNames.get(i));
            }
        }
        used.forEach(this::requireKnownCodec);
        long rowBytes = inspectFirstBlock();
        shape = new Shape(
                footer.rows(), used.size(), false, footer.rows() * rowBytes, selection.usedNames(), List.of());
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public Shape shape() {
        return shape;
    }

    /** A row group belongs to the share in which its middle row falls. */
    @Override
    public BlockReader read(Share share) {
        List<RowGroup> groups = new ArrayList<>();
        long start = 0;
        long firstRow = 0;
        for (RowGroup group : footer.groups()) {
            long middle = start + group.getNum_rows() / 2;
            start += group.getNum_rows();
            if (middle < share.from(footer.rows())) {
                firstRow = start;
            } else if (middle < share.to(footer.rows())) {
                groups.add(group);
            }
        }
        try {
            return new RowGroupReader(name, file, groups, firstRow, used, aside);
        } catch (IOException failure) {
            throw Faults.unreadable(name, failure);
        }
    }

    @Override
    public boolean splittable() {
        return plain && footer.groups().size() > 1;
    }

    @Override
    public List<String> notices() {
        return selection.notices();
    }

    @Override
    public List<String> labelNames() {
        return List.copyOf(labelNames);
    }

    private Content content(Field field) {
        return field.content() == Content.NUMBERS && footer.allNull(field) ? Content.EMPTY : field.content();
    }

    private Field numericField(int column) {
        Field field = footer.fields().get(column);
        if (field.content() != Content.NUMBERS && field.content() != Content.EMPTY) {
            throw new BadInputException(name + ": " + selection.mention(column) + " is not stored as numbers ("
                    + field.content().description() + "). Convert it, or leave it out of --columns.");
        }
        return field;
    }

    private void requireKnownCodec(Field field) {
        for (RowGroup group : footer.groups()) {
            CompressionCodec codec = Footer.chunk(group, field).getCodec();
            if (!Pages.CODECS.contains(codec)) {
                throw new BadInputException(name + " is compressed with " + codec
                        + ", which cannot be read. Save it with Snappy, Zstandard or gzip.");
            }
        }
    }

    /** Warns of columns that count the rows, and gives the bytes that a row takes in memory. */
    private long inspectFirstBlock() {
        try (BlockReader reader = read(Share.WHOLE)) {
            if (!(reader.next() instanceof DenseRows block)) {
                return 0;
            }
            double[] cell = new double[1];
            selection.warnOfCounters(column -> IntStream.range(0, Math.min(block.rows(), 100))
                    .mapToDouble(row -> {
                        block.copyCells(row, column, 1, cell);
                        return cell[0];
                    })
                    .toArray());
            return block.bytes() / block.rows();
        }
    }
}
