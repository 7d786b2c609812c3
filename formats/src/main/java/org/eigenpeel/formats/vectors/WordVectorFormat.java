package org.eigenpeel.formats.vectors;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.binary.Element;
import org.eigenpeel.formats.source.DescribedTable;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.Format;
import org.eigenpeel.formats.source.LineRows;
import org.eigenpeel.formats.source.Source;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.ReadOptions;
import org.jspecify.annotations.Nullable;

/** A word and its numbers for each row: word2vec's text and binary forms, fastText's {@code .vec}, and GloVe. */
public final class WordVectorFormat implements Format {
    private static final int HEAD = 1 << 17;
    private static final int LONGEST_WORD = 1 << 12;
    /** GloVe's narrowest. Narrower text with no header is read as a table. */
    private static final int LEAST_UNDECLARED_WIDTH = 25;

    private static final Pattern COUNTS = Pattern.compile("(\\d{1,18}) (\\d{1,9}) ?\r?\n");
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

    private final boolean numbersColumns;

    public WordVectorFormat(ReadOptions options) {
        numbersColumns = Stream.of(
                        options.columns().stream(),
                        options.exclude().stream(),
                        Stream.ofNullable(options.label()),
                        Stream.ofNullable(options.weights()))
                .flatMap(names -> names)
                .anyMatch(name -> name.matches("\\d.*"));
    }

    /** Text with no counts stays a table when an option numbers its columns, since a table's first column is the word. */
    @Override
    public boolean recognises(Source source) throws IOException {
        Layout layout = Layout.of(source);
        return layout != null && (layout.count >= 0 || !numbersColumns);
    }

    @Override
    public Table open(Source source, ReadOptions options) throws IOException {
        Layout layout = requireNonNull(Layout.of(source));
        String name = source.name();
        int columns = Faults.checkedColumns(name, layout.width);
        long guess = source.size() / layout.rowBytes;
        // An excerpt of a text keeps the whole file's count.
        long rows = layout.count >= 0 && (layout.count <= 2 * guess || guess == 0)
                ? Math.min(layout.count, 1L << 32)
                : guess;
        Shape shape = new Shape(rows, columns, false, rows * columns * (layout.binary ? 4 : 8), List.of(), List.of());
        return new DescribedTable(
                name,
                shape,
                List.of("word"),
                List.of(),
                !layout.binary && source.plainFile() != null,
                share -> layout.binary ? binary(source, layout) : text(source, layout, shape, share));
    }

    @Override
    public boolean choosesColumns() {
        return false;
    }

    private static BlockReader text(Source source, Layout layout, Shape shape, Share share) throws IOException {
        return new LineRows(source, shape, share) {
            private long rows;

            /** Numbers are taken from the right, since a word may be a number or hold a space. */
            @Override
            protected @Nullable List<String> parse() {
                if (lines.offset() < layout.headerBytes) {
                    return null;
                }
                int end = lines.length();
                for (int column = layout.width - 1; column >= 0; column--) {
                    int start = end;
                    while (start > 0 && lines.at(start - 1) != ' ') {
                        start--;
                    }
                    if (start == 0 || start == end) {
                        throw lines.fault("it does not hold a word and " + layout.width + " numbers, one space apart");
                    }
                    set(column, lines.number(start, end));
                    end = start - 1;
                }
                String word = lines.text(0, end);
                int space = word.lastIndexOf(' ');
                if (space > 0
                        && word.indexOf('.', space) > 0
                        && NUMBER.matcher(word.substring(space + 1)).matches()) {
                    throw lines.fault("it holds more than a word and " + layout.width + " numbers");
                }
                rows++;
                return List.of(word);
            }

            @Override
            public List<String> notices() {
                return share.count() > 1 || layout.count < 0 || rows == layout.count
                        ? List.of()
                        : List.of(source.name() + " declares " + layout.count + " words, but holds " + rows + ".");
            }
        };
    }

    private static BlockReader binary(Source source, Layout layout) throws IOException {
        return new RecordRows(source.name(), source.open(), layout.width, Element.FLOAT32, 0, Long.MAX_VALUE) {
            private final byte[] word = new byte[LONGEST_WORD];

            @Override
            boolean startRow(long row) throws IOException {
                stream.readNBytes(row == 0 ? layout.headerBytes : 0);
                int next = stream.read();
                next = next == '\n' ? stream.read() : next;
                if ((next < 0) != (row == layout.count)) {
                    throw Faults.damaged(
                            source.name(),
                            "it declares " + layout.count + " words, but holds "
                                    + (next < 0 ? String.valueOf(row) : "more"));
                }
                int length = 0;
                for (; next >= 0 && next != ' '; next = stream.read()) {
                    if (length == word.length) {
                        throw Faults.damaged(source.name(), "word " + (row + 1) + " has no end");
                    }
                    word[length++] = (byte) next;
                }
                words.add(new String(word, 0, length, UTF_8));
                return row < layout.count;
            }
        };
    }

    /** What the start of a file shows. {@code count} is -1 where there is no header. */
    private record Layout(long count, int width, int headerBytes, int rowBytes, boolean binary) {
        static @Nullable Layout of(Source source) throws IOException {
            String head = new String(source.head(HEAD), ISO_8859_1);
            Matcher counts = COUNTS.matcher(head);
            int start = counts.lookingAt() ? counts.end() : 0;
            int end = head.indexOf('\n', start);
            String line = head.substring(start, end < 0 ? head.length() : end).stripTrailing();
            List<String> fields = List.of(line.split(" ", -1));
            List<String> numbers = fields.subList(1, fields.size());
            boolean numeric = !numbers.isEmpty() && numbers.stream().allMatch(NUMBER.asMatchPredicate());
            boolean named = source.extension().equals("vec");
            if (start == 0) {
                // A table's header may hold wavelengths or times, but hardly fractions below zero in no order.
                boolean embedding = numeric
                        && !NUMBER.matcher(fields.get(0)).matches()
                        && (end >= 0 || head.length() < HEAD)
                        && (named
                                || (numbers.size() >= LEAST_UNDECLARED_WIDTH
                                        && line.contains(" -0.")
                                        && unordered(numbers)));
                return embedding ? new Layout(-1, numbers.size(), 0, line.length() + 1, false) : null;
            }
            long count = Long.parseLong(counts.group(1));
            int width = Integer.parseInt(counts.group(2));
            if (numeric && numbers.size() == width && (named || width > 2)) {
                return new Layout(count, width, start, line.length() + 1, false);
            }
            boolean binary = head.chars().anyMatch(c -> c < '\t' || (c > '\r' && c < 0x1A));
            if (width == 0 || !(binary || named)) {
                return null;
            }
            if (4L * width > Faults.mostBytes(source) * (binary ? 1 : 2)) {
                throw Faults.damaged(
                        source.name(), "it declares " + width + " numbers for each word, far more than it holds");
            }
            return new Layout(count, width, start, (int) Math.min(Integer.MAX_VALUE, 4L * width + 8), binary);
        }

        private static boolean unordered(List<String> numbers) {
            long rises = IntStream.range(1, numbers.size())
                    .filter(i -> Double.parseDouble(numbers.get(i)) > Double.parseDouble(numbers.get(i - 1)))
                    .count();
            return Math.min(rises, numbers.size() - 1 - rises) > numbers.size() / 8;
        }
    }
}
