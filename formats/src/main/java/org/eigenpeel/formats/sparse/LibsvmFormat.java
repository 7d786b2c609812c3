package org.eigenpeel.formats.sparse;

import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.source.Format;
import org.eigenpeel.formats.source.Source;
import org.eigenpeel.solver.settings.ReadOptions;

/** LIBSVM and SVMlight: each line is a label, perhaps a query id, then pairs of index and value. */
public final class LibsvmFormat implements Format {
    private static final int HEAD = 1 << 13;

    @Override
    public boolean recognises(Source source) throws IOException {
        if (List.of("svm", "libsvm", "svmlight").contains(source.extension())) {
            return true;
        }
        String head = Ascii.head(source, HEAD);
        if (head.indexOf(':') < 0) {
            return false;
        }
        boolean table = List.of("csv", "tsv").contains(source.extension());
        // The first line with more than a label decides.
        Pattern labelOnly = Pattern.compile("[ \\t]*([-+.,\\deE]+[ \\t]*)?(#.*)?");
        Pattern withPair = Pattern.compile("[ \\t]*([-+.,\\deE]+[ \\t]+)?(qid:\\d+[ \\t]+)?"
                + "(qid:\\d+|\\d+:[-+.\\w]+(?=[ \\t]*(#|$)|[ \\t]+\\d+:)).*");
        return head.lines()
                .filter(line -> !labelOnly.matcher(line).matches())
                .findFirst()
                .filter(line -> withPair.matcher(line).matches())
                // One pair, in a file that is named as a table, is more likely a time of day.
                .filter(line -> !table || line.indexOf(':') != line.lastIndexOf(':'))
                .isPresent();
    }

    @Override
    public Table open(Source source, ReadOptions options) throws IOException {
        return new LibsvmTable(source, options.features(), options.firstIndex());
    }

    @Override
    public boolean choosesColumns() {
        return false;
    }
}
