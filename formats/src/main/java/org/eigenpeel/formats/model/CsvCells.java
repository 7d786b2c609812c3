package org.eigenpeel.formats.model;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.regex.Pattern;

/** How numbers and users' text are spelled in the CSV files that Eigenpeel writes. */
final class CsvCells {
    private static final Pattern PLAIN_NUMBER = Pattern.compile("[+-]?(\\d++([.,]\\d*+)?|\\.\\d++)([eE][+-]?\\d++)?");

    /** What starts a formula in a spreadsheet, with the full-width forms that East Asian editions accept. */
    private static final String FORMULA_STARTS = "=+-@\uFF1D\uFF0B\uFF0D\uFF20";

    private CsvCells() {}

    /** The shortest digits that read back as the same double; several times faster than Java 17's own. */
    static String number(double value) {
        return NumberOutput.toString(value, true);
    }

    /** Unless {@code verbatim}, text that a spreadsheet would evaluate gets an apostrophe, which makes it text there. */
    static String text(String text, boolean verbatim) {
        if (isPlain(text)) {
            return text;
        }
        int first = 0;
        while (first < text.length() && (text.charAt(first) <= ' ' || Character.isSpaceChar(text.charAt(first)))) {
            first++;
        }
        String core = text.substring(first);
        String safe =
                !verbatim && startsFormula(core) && !PLAIN_NUMBER.matcher(core).matches() ? "'" + text : text;
        StringBuilder cell = new StringBuilder();
        boolean quoted = safe.startsWith("#");
        for (int at = 0; at < safe.length(); at++) {
            char letter = safe.charAt(at);
            cell.append(letter);
            if (letter == '"') {
                cell.append(letter);
            }
            quoted |= ",;\t\r\n\"".indexOf(letter) >= 0;
            // A spreadsheet that expects semicolons or tabs does not see our quotes, and starts a new cell here.
            if (!verbatim
                    && ";\t\r\n".indexOf(letter) >= 0
                    && startsFormula(safe.substring(at + 1).stripLeading())) {
                cell.append('\'');
            }
        }
        return quoted ? "\"" + cell + "\"" : cell.toString();
    }

    /** Whether it starts with an ASCII letter or digit and holds nothing that needs quotes, as most labels do. */
    private static boolean isPlain(String text) {
        boolean plain = !text.isEmpty() && text.charAt(0) < 128 && Character.isLetterOrDigit(text.charAt(0));
        for (int at = 1; plain && at < text.length(); at++) {
            char letter = text.charAt(at);
            plain = letter >= ' ' && letter != ',' && letter != ';' && letter != '"';
        }
        return plain;
    }

    private static boolean startsFormula(String text) {
        return !text.isEmpty() && FORMULA_STARTS.indexOf(text.charAt(0)) >= 0;
    }
}
