package org.eigenpeel.formats.model;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.eigenpeel.solver.result.RoundRecord;
import org.jspecify.annotations.Nullable;

/** {@code history.csv}: one row a round, with each owner's residual after the common columns. */
final class HistoryCsv {
    private static final String COMMON = "round,seconds,products,worst_residual,metric_m,metric_e";
    private static final int FIRST_OWNER = 6;

    private HistoryCsv() {}

    static void write(Path file, List<RoundRecord> history) throws IOException {
        int owners = 0;
        for (RoundRecord round : history) {
            owners = Math.max(owners, round.residuals().length);
        }
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write(COMMON);
            for (int k = 1; k <= owners; k++) {
                out.write(",residual_" + k);
            }
            out.write('\n');
            for (RoundRecord round : history) {
                out.write(round.round() + "," + cell(round.seconds()) + "," + round.products() + ","
                        + cell(round.worstResidual()) + "," + cell(round.metricM()) + "," + cell(round.metricE()));
                for (int k = 0; k < owners; k++) {
                    out.write(',');
                    out.write(k < round.residuals().length ? cell(round.residuals()[k]) : "");
                }
                out.write('\n');
            }
        }
    }

    private static String cell(@Nullable Double value) {
        return value == null || !Double.isFinite(value) ? "" : CsvCells.number(value);
    }

    static List<RoundRecord> read(Path file) throws IOException {
        try (BufferedReader in = Files.newBufferedReader(file, StandardCharsets.ISO_8859_1)) {
            String header = in.readLine();
            if (header == null || !header.startsWith(COMMON)) {
                throw new DamagedModelException("history.csv does not start with the columns " + COMMON);
            }
            int width = header.split(",", -1).length;
            List<RoundRecord> history = new ArrayList<>();
            for (String line = in.readLine(); line != null; line = in.readLine()) {
                String[] cells = line.split(",", -1);
                String where = "line " + (history.size() + 2) + " of history.csv";
                if (cells.length != width) {
                    throw new DamagedModelException(where + " has " + cells.length + " cells, not " + width);
                }
                try {
                    history.add(round(cells));
                } catch (NumberFormatException fault) {
                    throw new DamagedModelException(where + " has a cell that is not a number");
                }
            }
            if (!endsWithLineEnd(file)) {
                throw new DamagedModelException("history.csv ends in the middle of a line");
            }
            return List.copyOf(history);
        }
    }

    private static boolean endsWithLineEnd(Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            ByteBuffer last = ByteBuffer.allocate(1);
            return channel.read(last, channel.size() - 1) == 1 && last.get(0) == '\n';
        }
    }

    private static RoundRecord round(String[] cells) {
        // A round in which some owners had not yet started ends in empty cells.
        int end = cells.length;
        while (end > FIRST_OWNER && cells[end - 1].isEmpty()) {
            end--;
        }
        return new RoundRecord(
                Integer.parseInt(cells[0]),
                number(cells[1]),
                Long.parseLong(cells[2]),
                Arrays.stream(cells, FIRST_OWNER, end)
                        .mapToDouble(HistoryCsv::number)
                        .toArray(),
                number(cells[4]),
                cells[5].isEmpty() ? null : number(cells[5]));
    }

    private static double number(String cell) {
        return cell.isEmpty() ? Double.NaN : Double.parseDouble(cell);
    }
}
