package org.eigenpeel.formats.sparse;

import java.io.IOException;
import java.util.Locale;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.Format;
import org.eigenpeel.formats.source.Source;
import org.eigenpeel.solver.settings.ReadOptions;

/** NIST's Matrix Market: coordinate files give sparse rows, and array files dense ones. */
public final class MatrixMarketFormat implements Format {
    @Override
    public boolean recognises(Source source) throws IOException {
        String head = Ascii.head(source, 256).stripLeading().toLowerCase(Locale.ROOT);
        return head.startsWith("%%matrixmarket")
                || head.startsWith("%matrixmarket")
                || source.extension().equals("mtx");
    }

    @Override
    public Table open(Source source, ReadOptions options) throws IOException {
        if (source.size() == 0) {
            // The header is read now and the entries later, and no row is known before the last of them.
            source.seekableFile();
        }
        MatrixMarketHeader header;
        try (Words words = Ascii.words(source)) {
            header = MatrixMarketHeader.read(source.name(), words);
        }
        long leastBytes = header.coordinate() ? 4 : 2;
        if (header.entries() > Faults.mostBytes(source) / leastBytes) {
            throw Faults.damaged(source.name(), "it declares " + header.entries() + " entries, far more than it holds");
        }
        return UnorderedTable.of(source.name(), header.shape(), sink -> MatrixMarketEntries.addAll(source, sink));
    }

    @Override
    public boolean choosesColumns() {
        return false;
    }
}
