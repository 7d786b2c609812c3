package org.eigenpeel.formats.arff;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.columns.Column;
import org.eigenpeel.formats.columns.Column.Content;
import org.eigenpeel.formats.columns.Selection;
import org.eigenpeel.formats.source.DescribedTable;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.Format;
import org.eigenpeel.formats.source.Lines;
import org.eigenpeel.formats.source.Source;
import org.eigenpeel.formats.sparse.SparseBuilder;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.settings.ReadOptions;

/** ARFF. The header declares each attribute's type, and the first row decides whether the table is sparse. */
public final class ArffFormat implements Format {
    @Override
    public boolean recognises(Source source) throws IOException {
        return source.extension().equals("arff")
                || new String(source.head(1 << 16), UTF_8)
                        .lines()
                        .map(String::strip)
                        .filter(line -> !line.isEmpty() && !line.startsWith("%"))
                        .limit(1)
                        .anyMatch(line -> line.matches("(?i)@relation\\s.*"));
    }

    @Override
    public Table open(Source source, ReadOptions options) throws IOException {
        if (source.size() == 0) {
            // The header is read now and the rows later.
            source.seekableFile();
        }
        List<Column> columns = new ArrayList<>();
        List<String> omitted = new ArrayList<>();
        long dataOffset;
        boolean sparse = false;
        long rows = 0;
        long entries = 0;
        try (Lines lines = new Lines(source)) {
            readHeader(lines, columns, omitted);
            dataOffset = lines.offset();
            while (rows < 100 && lines.next()) {
                ArffTokens tokens = new ArffTokens(lines);
                if (!tokens.atEnd()) {
                    sparse = rows++ == 0 ? tokens.take('{') : sparse;
                    entries += lines.text().chars().filter(c -> c == ',').count() + 1;
                }
            }
            double scale = rows < 100
                    ? 1
                    : Math.max(
                            1, (source.size() - dataOffset) / (double) (lines.offset() + lines.length() - dataOffset));
            rows = (long) (rows * scale);
            entries = (long) (entries * scale);
        }
        Selection selection = new Selection(source.name(), columns, true, options);
        int width = selection.used().length;
        long bytes = sparse ? SparseBuilder.shape(rows, width, entries).bytes() : rows * width * Double.BYTES;
        Shape shape = new Shape(rows, width, sparse, bytes, selection.usedNames(), List.of());
        return new DescribedTable(
                source.name(),
                shape,
                selection.asideNames(),
                selection.notices(),
                source.plainFile() != null,
                share -> new ArffRows(source, shape, share, selection, omitted, dataOffset, options.missingValues()));
    }

    /** Stops at the line {@code @data}. {@code omitted} gets the value that a sparse row means by leaving one out. */
    private static void readHeader(Lines lines, List<Column> columns, List<String> omitted) throws IOException {
        while (lines.next()) {
            ArffTokens tokens = new ArffTokens(lines);
            String keyword = tokens.atEnd() ? "@relation" : tokens.word().toLowerCase(Locale.ROOT);
            if (keyword.equals("@data")) {
                return;
            } else if (keyword.equals("@attribute")) {
                String name = tokens.word();
                boolean nominal = tokens.take('{');
                String type = nominal ? "string" : tokens.word().toLowerCase(Locale.ROOT);
                Content content =
                        switch (type) {
                            case "numeric", "real", "integer" -> Content.NUMBERS;
                            case "string" -> Content.TEXT;
                            case "date" -> Content.DATES;
                            default ->
                                throw lines.fault("attributes of the type " + Faults.quoted(type) + " cannot be read");
                        };
                columns.add(new Column(name, content));
                omitted.add(nominal ? tokens.value() : content == Content.NUMBERS ? "0" : "");
            } else if (!keyword.equals("@relation")) {
                throw lines.fault("expected @attribute or @data, but found " + Faults.quoted(keyword));
            }
        }
        throw lines.fault("the file ends before @data");
    }
}
