package org.eigenpeel.formats.arff;

import org.eigenpeel.formats.source.Lines;

/** The names and values on the current line of an ARFF file. */
final class ArffTokens {
    private final Lines line;
    private int at;
    private int start;
    private int end;
    private boolean quoted;

    ArffTokens(Lines line) {
        this.line = line;
    }

    /** Whether only blanks or a comment are left. */
    boolean atEnd() {
        while (at < line.length() && blank(at)) {
            at++;
        }
        return at == line.length() || line.at(at) == '%';
    }

    /** Moves past the character if it comes next. */
    boolean take(char mark) {
        boolean found = !atEnd() && line.at(at) == mark;
        at += found ? 1 : 0;
        return found;
    }

    /** A keyword, name or index, which ends at a blank. */
    String word() {
        advance(true);
        return text();
    }

    /** A value, which may hold blanks; empty when it is missing. */
    String value() {
        advance(false);
        return !quoted && end == start + 1 && line.at(start) == '?' ? "" : text();
    }

    double number() {
        advance(false);
        return line.number(start, end);
    }

    private String text() {
        String text = line.text(start, end);
        return quoted && text.contains("\\") ? text.replaceAll("\\\\(['\"\\\\%])", "$1") : text;
    }

    private void advance(boolean toBlank) {
        int quote = atEnd() ? 0 : line.at(at);
        quoted = quote == '\'' || quote == '"';
        if (quoted) {
            start = ++at;
            while (at < line.length() && line.at(at) != quote) {
                at += line.at(at) == '\\' ? 2 : 1;
            }
            if (at >= line.length()) {
                throw line.fault("a quote is not closed");
            }
            end = at++;
            return;
        }
        start = at;
        end = at;
        for (; at < line.length() && !(toBlank && blank(at)); at++) {
            byte next = line.at(at);
            if (next == ',' || next == '{' || next == '}' || (next == '%' && (at == start || blank(at - 1)))) {
                break;
            }
            end = blank(at) ? end : at + 1;
        }
    }

    private boolean blank(int place) {
        return line.at(place) == ' ' || line.at(place) == '\t';
    }
}
