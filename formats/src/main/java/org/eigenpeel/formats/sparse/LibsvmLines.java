package org.eigenpeel.formats.sparse;

import java.io.IOException;
import org.eigenpeel.formats.source.Faults;

/** Walks the rows of a LIBSVM text, and the pairs in each. */
final class LibsvmLines {
    private static final char COMMENT = '#';

    private final Words words;
    private String label = "";
    private boolean pairWaits;
    private int colon;
    private long index;

    LibsvmLines(Words words) {
        this.words = words;
    }

    /** Moves to the next line that is a row, unless it starts at or after byte {@code end}. */
    boolean nextRow(long end) throws IOException {
        while (words.nextLine() && words.lineOffset() < end) {
            if (words.nextWord(COMMENT)) {
                // A row of a multi-label file may have no label.
                pairWaits = words.indexOf(':') >= 0;
                label = pairWaits ? "" : checkedLabel(words.text());
                return true;
            }
        }
        return false;
    }

    /** Without this check, a stray word on a line of its own would count as a row of zeros. */
    private String checkedLabel(String text) {
        boolean digits = false;
        boolean others = false;
        for (int i = 0; i < text.length(); i++) {
            char next = text.charAt(i);
            boolean digit = next >= '0' && next <= '9';
            digits |= digit;
            others |= !digit && "+-.,eE".indexOf(next) < 0;
        }
        if ((others || !digits) && !text.equalsIgnoreCase("nan")) {
            throw words.fault("a LIBSVM row starts with a numeric label, not " + Faults.quoted(text));
        }
        return text;
    }

    boolean nextPair() throws IOException {
        while (pairWaits || words.nextWord(COMMENT)) {
            pairWaits = false;
            colon = words.indexOf(':');
            index = words.count(0, colon);
            if (index >= 0) {
                return true;
            }
            if (!words.text().startsWith("qid:")) {
                throw words.fault("expected index:value, but found " + Faults.quoted(words.text()));
            }
        }
        return false;
    }

    String label() {
        return label;
    }

    long index() {
        return index;
    }

    double value() {
        return words.number(colon + 1);
    }
}
