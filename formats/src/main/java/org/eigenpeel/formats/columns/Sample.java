package org.eigenpeel.formats.columns;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.eigenpeel.solver.settings.ReadOptions;

/** The first records of a text table or a sheet, without the empty ones. */
public final class Sample {
    private final List<Line> lines = new ArrayList<>();
    private final Records origin;
    private final int width;
    private final boolean triangle;
    private boolean exhausted;

    /** Takes records until they end, or until there are both {@code records} of them and {@code cells} cells. */
    public Sample(Records origin, int records, long cells, ReadOptions options) {
        this.origin = origin;
        Collector collector = new Collector(new Numerals(options.missingValues()));
        long cellsTaken = 0;
        int recordsTaken = 0;
        while (!exhausted && (recordsTaken < records || cellsTaken < cells)) {
            exhausted = !origin.next(collector);
            Line line = collector.line;
            if (!exhausted
                    && (line.extent() > 0 || (line.width() == 1 && line.cell(0).quoted()))) {
                lines.add(line);
                boolean counts = !line.looksLikeComment() || line.hasNumber();
                recordsTaken += counts ? 1 : 0;
                cellsTaken += counts ? line.width() : 0;
            }
        }
        triangle = !origin.omitsEmptyCells() && growsByOneCell();
        width = omitsEmptyCells() ? widest() : usualWidth();
    }

    /** How many cells the rows of data seem to have. */
    public int width() {
        return width;
    }

    public long rowsWithNumbers() {
        return lines.stream().filter(Line::hasNumber).count();
    }

    /**
     * How much this split of a text looks like a table of numbers: the share of a record that its numbers cover, which
     * a wrong delimiter lowers by gluing them together or cutting them up. A header of the same width counts for more,
     * unless its names hold one of the {@code rivals}, as they do when blanks are tried on a table with commas.
     */
    public double tidiness(String rivals) {
        double covered = 0;
        boolean headed = false;
        for (Line line : lines) {
            headed |= line.extent() > 1 && Math.abs(line.width() - width) <= 1 && holdsNames(line, rivals);
            if (line.width() == width) {
                covered += 0.01;
                for (Cell cell : line.cells()) {
                    covered += cell.isNumber() ? cell.text().length() : 0;
                }
            }
        }
        return width < 2 ? 0 : covered / lines.size() * (headed ? 100 : 1);
    }

    List<Line> lines() {
        return lines;
    }

    /** Whether the records ran out. */
    public boolean exhausted() {
        return exhausted;
    }

    String locate(Line line) {
        return origin.locate(line.number());
    }

    /** Whether a record could be a whole row of data. */
    boolean fits(Line line) {
        return omitsEmptyCells() || (line.width() >= width && line.extent() <= width);
    }

    /** Whether a record may leave out its last cells, as those of a sheet and of a triangle do. */
    boolean omitsEmptyCells() {
        return origin.omitsEmptyCells() || triangle;
    }

    /** Whether the lines are the lower triangle of a matrix, with nothing after the diagonal. */
    boolean isTriangle() {
        return triangle;
    }

    /** The first column that is filled in any line with a number. */
    int firstColumn() {
        int first = Integer.MAX_VALUE;
        for (Line line : lines) {
            int column = 0;
            while (column < Math.min(first, line.width()) && line.cell(column).isBlank()) {
                column++;
            }
            first = column < first && line.hasNumber() ? column : first;
        }
        return first == Integer.MAX_VALUE ? 0 : first;
    }

    private boolean growsByOneCell() {
        int rows = 0;
        for (Line line : lines) {
            int numbers = line.count(Cell::isNumber);
            if (numbers == rows + 1 && line.width() <= numbers + 1) {
                rows++;
            } else if (rows > 0) {
                return false;
            }
        }
        return rows > 2;
    }

    /** Numbers that a wrong delimiter glued together are no numbers either, but they start with one. */
    private static boolean holdsNames(Line line, String rivals) {
        return line.cells().stream()
                        .map(cell -> cell.quoted() && cell.isWord() ? "" : cell.text())
                        .allMatch(text -> text.isEmpty()
                                || ("0123456789-+.".indexOf(text.charAt(0)) < 0
                                        && text.chars().noneMatch(c -> rivals.indexOf(c) >= 0)))
                && line.count(Cell::isWord) > 0;
    }

    private int widest() {
        return lines.stream().mapToInt(Line::extent).max().orElse(0);
    }

    /** Records with numbers vote. A tie goes to the width that other records share, then to the greater. */
    private int usualWidth() {
        Map<Integer, Double> votes = new TreeMap<>();
        for (Line line : lines) {
            double vote = !line.hasNumber() ? 1e-4 : line.looksLikeComment() ? 1e-2 : 1;
            votes.merge(line.width(), vote, Double::sum);
        }
        int usual = 0;
        double most = 0;
        for (Map.Entry<Integer, Double> entry : votes.entrySet()) {
            if (entry.getValue() >= most) {
                usual = entry.getKey();
                most = entry.getValue();
            }
        }
        return usual;
    }

    private static final class Collector implements CellSink {
        private final Numerals numerals;
        private Line line = new Line(0, List.of());

        Collector(Numerals numerals) {
            this.numerals = numerals;
        }

        @Override
        public void begin(long number) {
            line = new Line(number, new ArrayList<>());
        }

        @Override
        public void text(char[] chars, int from, int to, boolean quoted) {
            line.cells().add(Cell.read(numerals, chars, from, to, quoted));
        }

        @Override
        public void number(double value, String written) {
            line.cells().add(Cell.stored(value, written));
        }
    }
}
