package org.eigenpeel.formats.text;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Tells a quoted cell of several lines from rows that merely lie between two stray quotes, such as a cell
 * {@code "Second} and, some lines later, a cell {@code 12"}.
 */
final class StrayQuotes {
    private static final Pattern NUMBER = Pattern.compile(" *[-+]?\\d*[.,]?\\d+([eE][-+]?\\d+)? *");

    private StrayQuotes() {}

    /**
     * The cells of each line in a quoted cell, if its lines are as wide as the table and hold numbers; otherwise none.
     *
     * @param column the cells before this one in its record
     * @param width that of the record before, or 0
     */
    static List<List<String>> rows(char[] chars, int offset, int length, char delimiter, int column, int width) {
        int at = offset;
        while (at < offset + length && chars[at] != '\n' && chars[at] != '\r') {
            at++;
        }
        if (at == offset + length) {
            return List.of();
        }
        String separator = delimiter == ' ' ? " +" : Pattern.quote(String.valueOf(delimiter));
        List<List<String>> rows = new ArrayList<>();
        for (String line :
                ('"' + new String(chars, offset, length) + '"').lines().toList()) {
            rows.add(new ArrayList<>(List.of((delimiter == ' ' ? line.strip() : line).split(separator, -1))));
        }
        int firstWidth = column + rows.get(0).size();
        List<List<String>> inner = rows.subList(1, rows.size() - 1).stream()
                .filter(row -> !row.equals(List.of("")))
                .toList();
        boolean aligned = firstWidth > 1
                && (firstWidth == width || width == 0 || !inner.isEmpty())
                && rows.get(rows.size() - 1).size() <= firstWidth
                && (!inner.isEmpty() || rows.get(rows.size() - 1).size() == column + 1)
                && inner.stream().allMatch(row -> row.size() == firstWidth);
        long numbers = rows.stream()
                .flatMap(List::stream)
                .filter(NUMBER.asMatchPredicate())
                .count();
        return aligned && 2 * numbers > inner.size() ? rows : List.of();
    }
}
