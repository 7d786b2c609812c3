package org.eigenpeel.formats.columns;

import java.util.regex.Pattern;
import org.eigenpeel.formats.columns.Column.Content;
import org.jspecify.annotations.Nullable;

/** What the cells of one column have been so far. */
final class Tally {
    private static final int ENOUGH_WORDS = 20;
    private static final Pattern DATE = Pattern.compile(
            "\\d{1,4}([-/.])(\\d\\d?|\\p{L}{3})\\1\\d{1,4}([T ].*)?|\\d\\d?:\\d\\d(:[\\d.]+)?( ?[AP]M)?");

    private static final Pattern COMPACT_DATE = Pattern.compile("(19|20)\\d\\d(0[1-9]|1[0-2])(0[1-9]|[12]\\d|3[01])");

    private int numbers;
    private int words;
    private @Nullable String firstWord;
    private boolean wordsDiffer;
    private int dressed;
    private int compactDates;
    private char unit = Numerals.NONE;
    private @Nullable String code;

    void add(Cell cell) {
        if (cell.isNumber()) {
            numbers++;
            if (cell.unit() != Numerals.NONE && dressed++ == 0) {
                unit = cell.unit();
            }
            String text = cell.text();
            compactDates += text.length() == 8 && COMPACT_DATE.matcher(text).matches() ? 1 : 0;
            if (text.length() > 1 && text.charAt(0) == '0' && text.chars().allMatch(Character::isDigit)) {
                code = text;
            }
        } else if (cell.isWord()) {
            if (words++ == 0) {
                firstWord = cell.text();
            }
            wordsDiffer |= !cell.text().equals(firstWord);
        }
    }

    /** One word over and over among numbers, such as "unknown" or "-", stands for a gap and does not make text. */
    Content content() {
        if (numbers > 0 && (numbers >= words || !wordsDiffer)) {
            return Content.NUMBERS;
        }
        if (numbers > 0) {
            return Content.MIXED;
        }
        if (firstWord == null) {
            return Content.EMPTY;
        }
        if (firstWord.equalsIgnoreCase("true") || firstWord.equalsIgnoreCase("false")) {
            return Content.BOOLEANS;
        }
        return DATE.matcher(firstWord).matches() ? Content.DATES : Content.TEXT;
    }

    /** Whether a column that began empty has now shown what it is. */
    boolean decided() {
        return numbers > 0 || words >= ENOUGH_WORDS;
    }

    /** The percent or currency sign that most of the numbers carry. */
    char unit() {
        return 2 * dressed >= numbers ? unit : Numerals.NONE;
    }

    /** Whether every number could be a date written as 20240131. */
    boolean allCompactDates() {
        return numbers > 0 && compactDates == numbers;
    }

    /** A cell with a leading zero, as postcodes have. */
    @Nullable
    String code() {
        return code;
    }
}
