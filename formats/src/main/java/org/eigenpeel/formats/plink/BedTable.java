package org.eigenpeel.formats.plink;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.LabelledColumnReader;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.FileBytes;
import org.eigenpeel.formats.source.Names;
import org.eigenpeel.solver.rows.ColumnReader;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.Missing;
import org.eigenpeel.solver.settings.ReadOptions;
import org.jspecify.annotations.Nullable;

/**
 * Samples by variants.
 *
 * @param byVariant the file has a record for each variant, as all but the oldest do, and not for each sample
 */
record BedTable(
        String name,
        Path file,
        Shape shape,
        boolean byVariant,
        List<String> labelNames,
        List<Names> labels,
        List<String> notices)
        implements Table {

    @Override
    public BlockReader read(Share share) {
        try {
            return new SampleReader(this, share);
        } catch (IOException e) {
            throw Faults.unreadable(name, e);
        }
    }

    @Override
    public boolean splittable() {
        return true;
    }

    @Override
    public boolean mayHaveSummaries() {
        return false;
    }

    @Override
    public ReadOptions settle(ReadOptions given) {
        return given.missing() == null ? given.toBuilder().missing(Missing.MEAN).build() : given;
    }

    @Override
    public @Nullable ColumnReader byColumns() {
        if (!byVariant) {
            return null;
        }
        ColumnReader variants = new ColumnReader() {
            @Override
            public int rows() {
                return calls();
            }

            @Override
            public boolean transposed() {
                return true;
            }

            @Override
            public DenseRows read(int from, int to, ByteBuffer scratch) {
                return Calls.unpack(
                        records(from, to),
                        to - from,
                        calls(),
                        size -> scratch.duplicate().clear().limit(size));
            }
        };
        return LabelledColumnReader.of(variants, this::labelsOf);
    }

    List<String> labelsOf(int sample) {
        return labels.stream().map(label -> label.get(sample)).toList();
    }

    /** The calls in a record. */
    int calls() {
        return byVariant ? (int) shape.rows() : shape.columns();
    }

    /** Padding that differs between the first records is calls, which the lists do not account for. */
    boolean hasCallsInPadding() {
        if (calls() % 4 == 0) {
            return false;
        }
        int stride = Calls.stride(calls());
        int count = (int) Math.min(byVariant ? shape.columns() : shape.rows(), 1 + (1 << 18) / stride);
        byte[] packed = records(0, count);
        return IntStream.rangeClosed(1, count)
                        .map(i -> (packed[i * stride - 1] & 0xFF) >> (2 * (calls() % 4)))
                        .distinct()
                        .count()
                > 1;
    }

    private byte[] records(int from, int to) {
        int stride = Calls.stride(calls());
        try (FileChannel channel = FileChannel.open(file)) {
            return FileBytes.read(channel, Calls.HEADER_BYTES + (long) from * stride, (to - from) * stride);
        } catch (IOException e) {
            throw Faults.unreadable(name, e);
        }
    }
}
