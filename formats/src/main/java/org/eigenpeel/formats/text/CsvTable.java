package org.eigenpeel.formats.text;

import static java.util.Objects.requireNonNull;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.columns.CellRange;
import org.eigenpeel.formats.columns.Grid;
import org.eigenpeel.formats.columns.Records;
import org.eigenpeel.formats.columns.Sample;
import org.eigenpeel.formats.scan.LineBatches;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.Source;
import org.eigenpeel.formats.text.CsvRecords.Extent;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.ReadOptions;

/** A delimited text file or pipe. */
final class CsvTable implements Table {
    private static final int SAMPLE_ROWS = 50;
    private static final int SAMPLE_CELLS = 20_000;

    private final Source source;
    private final ReadOptions options;
    private final Encoding encoding;
    private final Dialect dialect;
    private final Grid grid;
    private final Shape shape;
    private final List<String> notices = new ArrayList<>();

    CsvTable(Source source, ReadOptions options) throws IOException {
        this.source = source;
        this.options = options;
        Head head = Head.read(source, options.encoding());
        encoding = head.encoding();
        dialect = Dialect.sniff(source.name(), head, options);
        Sample sample = sample(head);
        Supplier<Records> again = head.whole() || onePass() ? null : this::allRecords;
        grid = new Grid(source.name(), sample, dialect.delimiter(), again, options);
        if (grid.sampledRows() == 0
                && !head.text().endsWith("\n")
                && !head.text().endsWith("\r")) {
            throw new BadInputException(
                    source.name() + " ends before any row of numbers: it is no table, or truncated.");
        }
        shape = grid.shape(guessRows(head));
        if (head.western()) {
            notices.add(source.name() + " is not UTF-8, so its text was read as Windows-1252."
                    + " Pass --encoding if names look wrong.");
        }
        notices.addAll(grid.notices());
    }

    /** A range may start below the head. */
    private Sample sample(Head head) {
        if (options.range() == null || head.whole() || onePass()) {
            return dialect.sample(name(), head.text(), head.whole() ? Extent.WHOLE : Extent.HEAD, options);
        }
        try (Records records = allRecords()) {
            return new Sample(records, SAMPLE_ROWS, SAMPLE_CELLS, options);
        }
    }

    @Override
    public boolean hasLines() {
        return true;
    }

    @Override
    public String columnName(int column) {
        return grid.columnName(column);
    }

    @Override
    public String name() {
        return source.name();
    }

    @Override
    public Shape shape() {
        return shape;
    }

    @Override
    public BlockReader read(Share share) {
        if (share.count() == 1) {
            return grid.read(allRecords(), grid.firstLine());
        }
        Path file = requireNonNull(source.plainFile(), "only a plain file can be read in shares");
        try {
            long start = afterLineEnds(file, 0, grid.firstLine() - 1);
            long length = Files.size(file) - start;
            long from = share.from(length) == 0 ? 0 : afterLineEnds(file, start + share.from(length) - 1, 1);
            long to = share.to(length) == 0 ? 0 : afterLineEnds(file, start + share.to(length) - 1, 1);
            InputStream in = Channels.newInputStream(FileChannel.open(file).position(from));
            return grid.read(records(in, from, to), from == 0 ? grid.firstLine() : 1);
        } catch (IOException failure) {
            throw Faults.unreadable(name(), failure);
        }
    }

    @Override
    public boolean splittable() {
        return source.plainFile() != null && encoding.splitsAtLineEnds() && options.range() == null;
    }

    @Override
    public boolean onePass() {
        return source.size() == 0;
    }

    @Override
    public ReadOptions settle(ReadOptions given) {
        return grid.settle(given);
    }

    @Override
    public List<String> notices() {
        return List.copyOf(notices);
    }

    @Override
    public List<String> labelNames() {
        return grid.labelNames();
    }

    private long guessRows(Head head) {
        if (head.whole()) {
            return grid.sampledRows();
        }
        String range = options.range();
        if (range != null) {
            double lines = source.size()
                    / head.bytesPerChar()
                    / head.text().length()
                    * head.text().lines().count();
            return Math.max(
                    grid.sampledRows(),
                    Math.min((long) lines, CellRange.parse(range).lastRow()) - grid.firstLine() + 1);
        }
        int above = head.startOfLine(grid.firstLine());
        double charsPerRow = Math.max(1.0, head.text().length() - above) / Math.max(1, grid.sampledRows());
        long guess = Math.round((source.size() / head.bytesPerChar() - above) / charsPerRow);
        return onePass() ? 0 : Math.max(guess, grid.sampledRows());
    }

    private Records allRecords() {
        try {
            return CellRange.apply(options, records(source.open(), 0, Long.MAX_VALUE));
        } catch (IOException failure) {
            throw Faults.unreadable(name(), failure);
        }
    }

    /** The records between two offsets, from a stream that stands at the first. */
    private Records records(InputStream in, long from, long to) throws IOException {
        if (from > 0) {
            Dialect unhinted = new Dialect(dialect.delimiter(), dialect.paddedQuotes(), 0);
            return records(in, to - from, unhinted, " after byte " + from);
        }
        int mark = in.readNBytes(encoding.markBytes()).length;
        return records(in, Math.max(0, to - mark), dialect, "");
    }

    private Records records(InputStream in, long length, Dialect cut, String origin) {
        Function<InputStream, CsvRecords> general =
                bytes -> new CsvRecords(new Decoder(bytes, length, encoding), cut, name(), origin, Extent.WHOLE);
        return PlainRecords.suits(cut, encoding)
                ? new PlainRecords(new LineBatches(in, length, onePass()), cut, encoding, general)
                : general.apply(in);
    }

    /** The offset just after the given number of line ends, searching from {@code from}; at most the file's size. */
    private static long afterLineEnds(Path file, long from, long count) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            InputStream in = new BufferedInputStream(Channels.newInputStream(channel.position(from)));
            long at = from;
            long seen = 0;
            for (int current = in.read(); current >= 0 && seen < count; at++) {
                int following = in.read();
                seen += current == '\n' || (current == '\r' && following != '\n') ? 1 : 0;
                current = following;
            }
            return at;
        }
    }
}
