package org.eigenpeel.formats.sheet;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.source.Format;
import org.eigenpeel.formats.source.Source;
import org.eigenpeel.solver.settings.ReadOptions;

/** A zip archive that starts with one of the parts of an Office document. */
public final class XlsxFormat implements Format {
    /** Where a zip archive holds the name of its first entry. */
    static final int NAME_OFFSET = 30;

    private static final List<String> PARTS = List.of("[Content_Types].xml", "_rels/", "docProps/", "xl/");

    @Override
    public boolean recognises(Source source) throws IOException {
        String head = new String(source.head(2 * NAME_OFFSET), StandardCharsets.ISO_8859_1);
        return source.extension().equals("xlsx") || PARTS.stream().anyMatch(part -> head.startsWith(part, NAME_OFFSET));
    }

    @Override
    public Table open(Source source, ReadOptions options) throws IOException {
        return new SheetTable(new Workbook(source.name(), source.seekableFile()), options);
    }
}
