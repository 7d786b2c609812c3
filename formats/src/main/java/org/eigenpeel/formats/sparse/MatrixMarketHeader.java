package org.eigenpeel.formats.sparse;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.Shape;

/**
 * The banner and the size line of a Matrix Market file.
 *
 * @param pattern the entries have no values, and stand for ones
 * @param mirror the factor that gives an entry's twin across the diagonal: 1, -1, or 0 for a general matrix
 * @param entries how many the file lists
 */
record MatrixMarketHeader(
        String name, boolean coordinate, boolean pattern, int mirror, long rows, int columns, long entries) {

    /** Leaves {@code words} in the size line. */
    static MatrixMarketHeader read(String name, Words words) throws IOException {
        List<String> banner = nextWords(words, '\n');
        if (banner.size() < 5 || !banner.get(0).endsWith("%matrixmarket")) {
            throw new BadInputException(name + " does not start with a Matrix Market banner, such as"
                    + " '%%MatrixMarket matrix coordinate real general'.");
        }
        if (banner.get(3).equals("complex")) {
            throw new BadInputException(name + " holds a complex matrix; only real ones can be read.");
        }
        oneOf(words, banner.get(1), "matrix");
        boolean coordinate = oneOf(words, banner.get(2), "coordinate", "array").equals("coordinate");
        boolean pattern = coordinate && banner.get(3).equals("pattern");
        if (!pattern) {
            oneOf(words, banner.get(3), "real", "integer", "double", "unsigned-integer");
        }
        int mirror =
                switch (oneOf(words, banner.get(4), "general", "symmetric", "skew-symmetric", "hermitian")) {
                    case "general" -> 0;
                    case "skew-symmetric" -> -1;
                    default -> 1;
                };
        List<String> size = nextWords(words, '%');
        if (size.size() != (coordinate ? 3 : 2) || !size.stream().allMatch(word -> word.matches("\\d{1,18}"))) {
            throw words.fault("expected the counts of rows" + (coordinate ? ", columns and entries" : " and columns")
                    + ", but found "
                    + (size.isEmpty() ? "the end of the file" : Faults.quoted(String.join(" ", size))));
        }
        long rows = UnorderedTable.checkedRows(name, Long.parseLong(size.get(0)));
        int columns = Faults.checkedColumns(name, Long.parseLong(size.get(1)));
        if (mirror != 0 && rows != columns) {
            throw words.fault("a " + banner.get(4) + " matrix must be square, but this is " + rows + " x " + columns);
        }
        long packed = mirror == 0 ? rows * columns : rows * (rows + mirror) / 2;
        return new MatrixMarketHeader(
                name, coordinate, pattern, mirror, rows, columns, coordinate ? Long.parseLong(size.get(2)) : packed);
    }

    /** The first few words, in lower case, of the next line that has any. */
    private static List<String> nextWords(Words words, char comment) throws IOException {
        List<String> found = new ArrayList<>();
        while (found.isEmpty() && words.nextLine()) {
            while (found.size() < 8 && words.nextWord(comment)) {
                found.add(words.text().toLowerCase(Locale.ROOT));
            }
        }
        return found;
    }

    private static String oneOf(Words words, String word, String... known) {
        if (!List.of(known).contains(word)) {
            throw words.fault(
                    "the banner has " + Faults.quoted(word) + " where it needs " + String.join(" or ", known));
        }
        return word;
    }

    Shape shape() {
        return coordinate
                ? SparseBuilder.shape(rows, columns, mirror == 0 ? entries : 2 * entries)
                : new Shape(rows, columns, false, rows * columns * Double.BYTES, List.of(), List.of());
    }
}
