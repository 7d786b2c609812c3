package org.eigenpeel.formats.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.eigenpeel.solver.result.Solution;

/** {@code loadings.csv}: a row for each named column, with its entry in each component. */
final class LoadingsCsv {
    private static final long MOST_LOADINGS = 1_000_000;
    private static final int DECIMALS = 15;
    private static final int LONGEST_CELL = 26;

    private LoadingsCsv() {}

    static boolean suits(Solution solution) {
        return !solution.columnNames().isEmpty()
                && (long) solution.columns() * solution.components().length <= MOST_LOADINGS;
    }

    static void write(Path file, Solution solution, boolean verbatim) throws IOException {
        double[][] components = solution.components();
        StringBuilder header = new StringBuilder("column");
        for (int k = 1; k <= components.length; k++) {
            header.append(",PC").append(k);
        }
        byte[] line = new byte[components.length * LONGEST_CELL + 1];
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file), 1 << 16)) {
            out.write(header.append('\n').toString().getBytes(UTF_8));
            for (int column = 0; column < solution.columns(); column++) {
                int end = 0;
                for (double[] component : components) {
                    line[end++] = ',';
                    end = append(component[column], line, end);
                }
                line[end++] = '\n';
                out.write(CsvCells.text(solution.columnNames().get(column), verbatim)
                        .getBytes(UTF_8));
                out.write(line, 0, end);
            }
        }
    }

    /** Fixed decimals hold all that is accurate in a unit vector, at a fraction of the cost of the shortest digits. */
    private static int append(double value, byte[] line, int start) {
        long digits = Math.round(Math.abs(value) * 1e15);
        if (digits < 1e9 || digits >= 1e15) {
            byte[] exact = CsvCells.number(value + 0.0).getBytes(UTF_8);
            System.arraycopy(exact, 0, line, start, exact.length);
            return start + exact.length;
        }
        int end = start;
        if (value < 0) {
            line[end++] = '-';
        }
        line[end++] = '0';
        line[end++] = '.';
        for (int place = DECIMALS - 1; place >= 0; place--, digits /= 10) {
            line[end + place] = (byte) ('0' + digits % 10);
        }
        end += DECIMALS;
        while (line[end - 1] == '0') {
            end--;
        }
        return end;
    }
}
