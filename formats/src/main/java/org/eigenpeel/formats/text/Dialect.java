package org.eigenpeel.formats.text;

import java.io.StringReader;
import java.util.Iterator;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eigenpeel.formats.columns.CellRange;
import org.eigenpeel.formats.columns.Records;
import org.eigenpeel.formats.columns.Sample;
import org.eigenpeel.formats.text.CsvRecords.Extent;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.settings.ReadOptions;

/**
 * How a text is cut into cells.
 *
 * @param delimiter a space stands for runs of spaces and tabs
 * @param paddedQuotes blanks stand between delimiters and quotes, which takes a slower parser
 * @param hintLines 1 when the first line is Excel's {@code sep=}, else 0
 */
record Dialect(char delimiter, boolean paddedQuotes, int hintLines) {
    /** In the order in which they win a tie. */
    private static final String DELIMITERS = "\t;|, ";

    private static final Pattern EXCEL_HINT = Pattern.compile("(?i)\"?sep=([^\\r\\n\"])\"?[,;\\t]*(?:[\\r\\n]|\\z)");
    private static final int TRIAL_RECORDS = 4;
    private static final int TRIAL_CHARS = 1 << 14;

    static Dialect sniff(String name, Head head, ReadOptions options) {
        String text = head.text();
        Matcher hint = EXCEL_HINT.matcher(text);
        boolean hinted = hint.lookingAt();
        Character told = options.delimiter();
        if (told != null && (told == '"' || told == '\n' || told == '\r')) {
            throw new BadInputException("--delimiter cannot be a quote or a line end.");
        }
        if (told != null || hinted) {
            return of(told != null ? told : hint.group(1).charAt(0), text, hinted ? 1 : 0);
        }
        // A decimal comma leaves the comma free to be the delimiter only where numbers are quoted.
        boolean commaTaken = Objects.equals(options.decimal(), ',') && text.indexOf('"') < 0;
        String trial = trialText(text);
        Dialect best = of(commaTaken ? ';' : ',', text, 0);
        double bestTidiness = 0;
        for (int i = 0; i < DELIMITERS.length(); i++) {
            char delimiter = DELIMITERS.charAt(i);
            if ((trial.indexOf(delimiter) >= 0 || (delimiter == ' ' && trial.indexOf('\t') >= 0))
                    && !(delimiter == ',' && commaTaken)) {
                Dialect dialect = of(delimiter, text, 0);
                // Runs of blanks also fit a ragged table of tabs, but would shift the cells after an empty one.
                double tidiness = dialect.tidiness(name, trial) * (delimiter == ' ' ? 0.5 : 1);
                if (tidiness > bestTidiness) {
                    best = dialect;
                    bestTidiness = tidiness;
                }
            }
        }
        return best;
    }

    /** All records of a text. */
    Sample sample(String name, String text, Extent extent, ReadOptions options) {
        try (Records records =
                CellRange.apply(options, new CsvRecords(new StringReader(text), this, name, "", extent))) {
            return new Sample(records, Integer.MAX_VALUE, 0, options);
        }
    }

    private static Dialect of(char delimiter, String text, int hintLines) {
        boolean padded = delimiter != ' '
                && text.indexOf('"') >= 0
                && Pattern.compile("(?m)(?:^|\\Q" + delimiter + "\\E) +\"|\" +(?:$|\\Q" + delimiter + "\\E)")
                        .matcher(text)
                        .find();
        return new Dialect(delimiter, padded, hintLines);
    }

    /** The first lines that are no comments, unless there are none. */
    private static String trialText(String text) {
        StringBuilder trial = new StringBuilder();
        int lines = 0;
        Iterator<String> all = text.lines().iterator();
        while (all.hasNext() && (lines < TRIAL_RECORDS || trial.length() < TRIAL_CHARS)) {
            String line = all.next();
            if (!line.startsWith("# ") && !line.startsWith("##")) {
                trial.append(line).append('\n');
                lines++;
            }
        }
        return trial.toString();
    }

    private double tidiness(String name, String trial) {
        return sample(name, trial, Extent.TRIAL, ReadOptions.DEFAULTS).tidiness(delimiter == ' ' ? ",;|" : "");
    }
}
