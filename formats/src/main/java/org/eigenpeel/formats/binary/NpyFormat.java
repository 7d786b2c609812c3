package org.eigenpeel.formats.binary;

import java.io.IOException;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.source.Format;
import org.eigenpeel.formats.source.Source;
import org.eigenpeel.solver.settings.ReadOptions;

/** NumPy's file of one array. */
public final class NpyFormat implements Format {
    @Override
    public boolean recognises(Source source) throws IOException {
        return NpyHeader.starts(source);
    }

    @Override
    public Table open(Source source, ReadOptions options) throws IOException {
        return new ArrayTable(source, NpyHeader.read(source).layout());
    }

    @Override
    public boolean choosesColumns() {
        return false;
    }
}
