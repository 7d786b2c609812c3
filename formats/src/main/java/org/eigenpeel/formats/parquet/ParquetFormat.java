package org.eigenpeel.formats.parquet;

import java.io.IOException;
import java.util.stream.IntStream;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.source.Format;
import org.eigenpeel.formats.source.Source;
import org.eigenpeel.solver.settings.ReadOptions;

/** A file that starts with Parquet's magic bytes, and not with a column whose name happens to. */
public final class ParquetFormat implements Format {
    @Override
    public boolean recognises(Source source) throws IOException {
        byte[] head = source.head(16);
        return source.extension().equals("parquet")
                || IntStream.range(0, head.length)
                        .anyMatch(i -> head[i] >= 0 && head[i] < ' ' && !Character.isWhitespace(head[i]));
    }

    @Override
    public Table open(Source source, ReadOptions options) throws IOException {
        return new ParquetTable(source, options);
    }

    @Override
    public boolean sparseByContent() {
        return true;
    }
}
