package org.eigenpeel.formats.gct;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.LabelledColumnReader;
import org.eigenpeel.formats.Room;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.binary.ArrayColumns;
import org.eigenpeel.formats.binary.ArrayLayout;
import org.eigenpeel.formats.binary.ColumnMajorReader;
import org.eigenpeel.formats.binary.Element;
import org.eigenpeel.formats.source.CountingReader;
import org.eigenpeel.formats.source.DescribedTable;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.Format;
import org.eigenpeel.formats.source.Lines;
import org.eigenpeel.formats.source.Names;
import org.eigenpeel.formats.source.Source;
import org.eigenpeel.formats.source.TempFile;
import org.eigenpeel.solver.rows.ColumnReader;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.settings.ReadOptions;

/** GCT 1.2 and 1.3. Genes are the file's lines, so opening it copies the numbers to a file that is read by columns. */
public final class GctFormat implements Format {
    @Override
    public boolean recognises(Source source) throws IOException {
        String head = new String(source.head(1 << 16), ISO_8859_1);
        return source.extension().equals("gct")
                || Pattern.compile("#1\\.[23]\\s+\\d+\t\\d+\\s").matcher(head).lookingAt();
    }

    @Override
    public Table open(Source source, ReadOptions options) throws IOException {
        TempFile numbers = new TempFile();
        try (Lines lines = new Lines(source)) {
            lines.alsoMissing(options.missingValues());
            return read(source.name(), lines, numbers);
        } catch (IOException | RuntimeException e) {
            numbers.close();
            throw e;
        }
    }

    @Override
    public boolean choosesColumns() {
        return false;
    }

    private static Table read(String name, Lines lines, TempFile numbers) throws IOException {
        String version = nextLine(lines).strip();
        if (!version.equals("#1.2") && !version.equals("#1.3")) {
            throw lines.fault("a GCT file starts with #1.2 or #1.3, not " + Faults.quoted(version));
        }
        boolean annotated = version.equals("#1.3");
        String sizes = nextLine(lines).strip();
        if (!sizes.matches("\\d{1,9}(\\s+\\d{1,9}){" + (annotated ? 3 : 1) + "}")) {
            throw lines.fault(
                    "expected " + (annotated ? "four" : "two") + " counts, but found " + Faults.quoted(sizes));
        }
        int[] counts = Pattern.compile("\\s+")
                .splitAsStream(sizes)
                .mapToInt(Integer::parseInt)
                .toArray();
        int genes = Faults.checkedColumns(name, counts[0]);
        int samples = counts[1];
        int leading = 1 + (annotated ? counts[2] : 1);
        List<String> labelNames = new ArrayList<>();
        List<List<String>> labels = new ArrayList<>();
        for (int i = 0; i <= (annotated ? counts[3] : 0); i++) {
            List<String> cells = List.of(nextLine(lines).split("\t", -1));
            if (cells.size() < leading + samples
                    || !String.join("", cells.subList(leading + samples, cells.size()))
                            .isBlank()) {
                throw lines.fault("it has " + cells.size() + " cells, but line 2 declares " + (leading + samples));
            }
            labelNames.add(i == 0 ? "sample" : cells.get(0));
            labels.add(cells.subList(leading, leading + samples));
        }
        Names names = copyNumbers(lines, leading, samples, numbers);
        if (names.size() != genes) {
            throw Faults.damaged(name, "it has " + names.size() + " lines of numbers, but line 2 declares " + genes);
        }
        return tableOf(name, numbers, Names.distinct(names), Names.distinct(labelNames), labels);
    }

    /** For each of the {@code labelNames}, {@code labels} has a text for each sample. */
    private static Table tableOf(
            String name, TempFile numbers, List<String> genes, List<String> labelNames, List<List<String>> labels) {
        int samples = labels.get(0).size();
        ArrayLayout layout =
                new ArrayLayout(0, Element.FLOAT64, LITTLE_ENDIAN, List.of((long) samples, (long) genes.size()), true);
        Shape shape = new Shape(samples, genes.size(), false, layout.bytes(), genes, List.of());
        IntFunction<List<String>> labelsOf =
                sample -> labels.stream().map(label -> label.get(sample)).toList();
        DescribedTable.Rows rows = share -> {
            BlockReader cells = new ColumnMajorReader(name, numbers.path(), layout, share);
            return new CountingReader(name, share.from(samples), share.to(samples)) {
                @Override
                protected RowBlock read(long first, long left, Room room) {
                    return requireNonNull(cells.next(room));
                }

                @Override
                public List<String> labels(int row) {
                    return labelsOf.apply((int) blockStart() + row);
                }

                @Override
                public String locate(int row) {
                    return name + ", sample " + Faults.quoted(labels(row).get(0));
                }

                @Override
                protected void release() {
                    cells.close();
                }
            };
        };
        ColumnReader columns = ArrayColumns.of(numbers.path(), layout);
        return new DescribedTable(
                name,
                shape,
                labelNames,
                List.of(),
                true,
                rows,
                columns == null ? null : LabelledColumnReader.of(columns, labelsOf),
                numbers::close);
    }

    /** Returns the genes' names. */
    private static Names copyNumbers(Lines lines, int leading, int samples, TempFile numbers) throws IOException {
        Names names = new Names();
        ByteBuffer buffer = ByteBuffer.allocate(1 << 18).order(LITTLE_ENDIAN);
        while (lines.next()) {
            if (lines.at(0) == '\t' && lines.text().isBlank()) {
                continue;
            }
            int end = lines.indexOf('\t', 0);
            names.append(lines.text(0, end));
            for (int cell = 1; cell < leading + samples; cell++) {
                if (end == lines.length()) {
                    throw lines.fault("it has " + cell + " cells, but line 2 declares " + (leading + samples));
                }
                int start = end + 1;
                end = lines.indexOf('\t', start);
                if (cell >= leading
                        && !buffer.putDouble(lines.number(start, end)).hasRemaining()) {
                    numbers.append(buffer.flip());
                    buffer.clear();
                }
            }
            if (!lines.text(end, lines.length()).isBlank()) {
                throw lines.fault("it has more cells than the " + (leading + samples) + " that line 2 declares");
            }
        }
        numbers.append(buffer.flip());
        numbers.finish();
        return names;
    }

    private static String nextLine(Lines lines) throws IOException {
        if (!lines.next()) {
            throw new EOFException();
        }
        return lines.text();
    }
}
