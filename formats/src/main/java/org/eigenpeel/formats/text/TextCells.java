package org.eigenpeel.formats.text;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.List;
import org.eigenpeel.formats.source.Source;
import org.eigenpeel.solver.BadInputException;

/** A delimited file as plain text, for labels. Spaces never separate its cells, as a label may hold them. */
public final class TextCells {
    private TextCells() {}

    /** The cells of each line that is not empty. */
    public static List<List<String>> read(Source source) throws IOException {
        Head head = Head.read(source, null);
        List<String> lines =
                head.text().lines().filter(line -> !line.isBlank()).limit(20).toList();
        char delimiter = (char) ",;"
                .chars()
                .filter(c -> lines.stream().allMatch(line -> line.indexOf(c) >= 0 && line.indexOf('\t') < 0))
                .findFirst()
                .orElse('\t');
        try (InputStream in = source.open()) {
            in.skipNBytes(head.encoding().markBytes());
            Reader text = new Decoder(in, Long.MAX_VALUE, head.encoding());
            try (CsvReader<CsvRecord> records =
                    CsvReader.builder().fieldSeparator(delimiter).ofCsvRecord(text)) {
                return records.stream()
                        .map(row -> row.getFields().stream().map(String::strip).toList())
                        .toList();
            }
        } catch (CsvParseException | UncheckedIOException failure) {
            throw new BadInputException(
                    source.name() + " cannot be read as lines with equally many cells: " + failure.getMessage(),
                    failure);
        }
    }
}
