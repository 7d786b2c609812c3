package org.eigenpeel.formats.parquet;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.parquet.format.RowGroup;
import org.eigenpeel.formats.Room;
import org.eigenpeel.formats.source.CountingReader;
import org.eigenpeel.formats.source.Decoding;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.solver.rows.RowBlock;
import org.jspecify.annotations.Nullable;

/** Reads consecutive row groups, column by column. Labels are decoded only if someone asks for them. */
final class RowGroupReader extends CountingReader {
    private final FileChannel file;
    private final Iterator<RowGroup> groups;
    private final List<Field> aside;
    private final @Nullable VectorColumn vectors;
    private final FlatRows flat;
    private final Map<Integer, ChunkCursor> cursors = new HashMap<>();
    private final List<List<Supplier<String>>> labels = new ArrayList<>();
    private @Nullable VectorCursor vectorCursor;
    private RowGroup group = new RowGroup();
    private long groupStart;
    private int rows;

    /** {@code firstRow} is where the first of the groups starts in the file. The rows are {@code vectors}, or else the {@code used} fields. */
    RowGroupReader(
            String name,
            Path path,
            List<RowGroup> groups,
            long firstRow,
            List<Field> used,
            @Nullable VectorColumn vectors,
            List<Field> aside)
            throws IOException {
        super(
                name,
                firstRow,
                firstRow + groups.stream().mapToLong(RowGroup::getNum_rows).sum());
        this.groups = groups.iterator();
        this.groupStart = firstRow;
        this.vectors = vectors;
        this.aside = aside;
        file = FileChannel.open(path);
        flat = new FlatRows(name, file, used);
    }

    @Override
    protected RowBlock read(long first, long left, Room room) {
        while (first == groupStart + group.getNum_rows()) {
            groupStart = first;
            group = groups.next();
            cursors.clear();
            flat.begin(group);
            vectorCursor = null;
        }
        labels.clear();
        long leftInGroup = groupStart + group.getNum_rows() - first;
        VectorColumn whole = vectors;
        if (whole != null) {
            RowBlock read = decode(whole.field(), () -> {
                vectorCursor = vectorCursor == null ? new VectorCursor(name(), file, group, whole) : vectorCursor;
                return vectorCursor.read(first, leftInGroup);
            });
            rows = read.rows();
            return read;
        }
        RowBlock read = flat.read(leftInGroup, room);
        rows = read.rows();
        return read;
    }

    @Override
    public List<String> labels(int row) {
        if (labels.isEmpty()) {
            for (Field field : aside) {
                labels.add(decode(
                        field,
                        () -> cursors.computeIfAbsent(field.leaf(), leaf -> new ChunkCursor(file, group, field))
                                .readTexts(blockStart() - groupStart, rows)));
            }
        }
        return IntStream.range(0, aside.size())
                .mapToObj(j -> decode(aside.get(j), labels.get(j).get(row)::get))
                .toList();
    }

    private <T> T decode(Field field, Callable<T> step) {
        return Decoding.guard(name(), () -> "column " + Faults.quoted(field.name()), step);
    }

    @Override
    protected void release() throws IOException {
        file.close();
    }
}
