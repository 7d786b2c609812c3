package org.eigenpeel.formats.text;

import java.io.IOException;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.source.Format;
import org.eigenpeel.formats.source.Source;
import org.eigenpeel.solver.settings.ReadOptions;

/** Delimited text. It has no signature, so it takes whatever no other format claims. */
public final class CsvFormat implements Format {
    @Override
    public boolean recognises(Source source) {
        return true;
    }

    @Override
    public Table open(Source source, ReadOptions options) throws IOException {
        return new CsvTable(source, options);
    }
}
