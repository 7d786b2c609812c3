package org.eigenpeel.formats.parquet;

import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.io.api.PrimitiveConverter;

/** Walks forwards through the values of one column in one row group. */
final class ChunkCursor implements ColumnNumbers {
    /** Values are pulled, so nothing is ever pushed to this. */
    private static final PrimitiveConverter UNUSED = new PrimitiveConverter() {};

    private final Field field;
    private final ColumnReader values;
    private final int present;
    private long row;

    ChunkCursor(FileChannel file, RowGroup group, Field field) {
        this.field = field;
        values = new ColumnReaderImpl(
                field.descriptor(),
                new Pages(file, Footer.chunk(group, field), PageMemory.NEW_EACH_TIME),
                UNUSED,
                null);
        present = values.getDescriptor().getMaxDefinitionLevel();
    }

    @Override
    public void read(double[] into, int count) {
        ToDoubleFunction<ColumnReader> number = field.number();
        for (int i = 0; i < count; i++) {
            into[i] = isPresent() ? number.applyAsDouble(values) : Double.NaN;
            values.consume();
        }
        row += count;
    }

    /** The values of {@code count} rows from row {@code first} of the group on, nulls as empty text. */
    List<Supplier<String>> readTexts(long first, int count) {
        List<Supplier<String>> texts = new ArrayList<>(count);
        Function<ColumnReader, Supplier<String>> text = field.text();
        for (; row < first + count; row++) {
            if (row >= first) {
                texts.add(isPresent() ? text.apply(values) : () -> "");
            } else if (isPresent()) {
                values.skip();
            }
            values.consume();
        }
        return texts;
    }

    private boolean isPresent() {
        return values.getCurrentDefinitionLevel() == present;
    }
}
