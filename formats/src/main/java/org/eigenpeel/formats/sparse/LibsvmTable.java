package org.eigenpeel.formats.sparse;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.List;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.Source;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.ReadOptions;
import org.jspecify.annotations.Nullable;

/** A LIBSVM file. It states neither its width nor its first index, so it is scanned for them unless both are given. */
final class LibsvmTable implements Table {
    private static final int SAMPLE_BYTES = 1 << 16;

    private final Source source;
    private final int firstIndex;
    private final Shape shape;
    private final boolean wide;

    LibsvmTable(Source source, @Nullable Integer features, @Nullable Integer givenFirstIndex) throws IOException {
        this.source = source;
        wide = Ascii.wide(source);
        if (givenFirstIndex != null && givenFirstIndex != 0 && givenFirstIndex != 1) {
            throw new BadInputException("--first-index must be 0 or 1, not " + givenFirstIndex + ".");
        }
        if (features != null && features < 1) {
            throw new BadInputException("--features must be at least 1, not " + features + ".");
        }
        if (features != null && givenFirstIndex != null) {
            firstIndex = givenFirstIndex;
            shape = guess(source, Faults.checkedColumns(source.name(), features));
            return;
        }
        if (source.size() == 0) {
            source.seekableFile();
        }
        Extent extent = scan(source);
        firstIndex = givenFirstIndex != null ? givenFirstIndex : (int) Math.min(1, extent.lowest());
        long columns = features != null ? features : Math.max(0, extent.highest() + 1 - firstIndex);
        shape = SparseBuilder.shape(extent.rows(), Faults.checkedColumns(source.name(), columns), extent.entries());
    }

    private record Extent(long rows, long entries, long lowest, long highest) {}

    private static Extent scan(Source source) throws IOException {
        long rows = 0;
        long entries = 0;
        long lowest = Long.MAX_VALUE;
        long highest = -1;
        try (Words words = Ascii.words(source)) {
            LibsvmLines lines = new LibsvmLines(words);
            for (; lines.nextRow(Long.MAX_VALUE); rows++) {
                for (; lines.nextPair(); entries++) {
                    lowest = Math.min(lowest, lines.index());
                    highest = Math.max(highest, lines.index());
                }
            }
        }
        return new Extent(rows, entries, lowest, highest);
    }

    private static Shape guess(Source source, int columns) throws IOException {
        String sample = Ascii.head(source, SAMPLE_BYTES);
        double scale = source.size() == 0 ? 0 : Math.max(1, source.size() / (double) SAMPLE_BYTES);
        long rows = sample.lines().count();
        long entries = sample.chars().filter(next -> next == ':').count();
        return SparseBuilder.shape((long) (rows * scale), columns, (long) (entries * scale));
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
    public boolean splittable() {
        return source.plainFile() != null && !wide;
    }

    @Override
    public ReadOptions settle(ReadOptions given) {
        return given.toBuilder()
                .features(shape.columns())
                .firstIndex(firstIndex)
                .build();
    }

    @Override
    public List<String> notices() {
        return List.of("Read as LIBSVM, with each row's label set aside.");
    }

    @Override
    public List<String> labelNames() {
        return List.of("label");
    }

    @Override
    public BlockReader read(Share share) {
        try {
            long from = share.from(source.size());
            long to = share.count() == 1 ? Long.MAX_VALUE : share.to(source.size());
            return new LibsvmReader(name(), wordsFrom(from), to, shape.columns(), firstIndex);
        } catch (IOException e) {
            throw Faults.unreadable(name(), e);
        }
    }

    /** A share has the lines that start within it. */
    private Words wordsFrom(long from) throws IOException {
        if (from == 0) {
            return Ascii.words(source);
        }
        FileChannel file = FileChannel.open(source.seekableFile()).position(from - 1);
        return Words.afterLineAt(name(), Channels.newInputStream(file), from - 1);
    }
}
