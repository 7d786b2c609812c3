package org.eigenpeel.formats.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.columns.Contents;
import org.eigenpeel.solver.BadInputException;

/** Random tables, written in random dialects by the JDK's number formats, come back as they were. */
class RoundTripTest {
    private static final List<String> WORDS =
            List.of("oak", "red fox", "a,b", "x;y|z", "say \"hi\"", "two\nlines", "café", "2024-01-31", "room 12");

    @Property(tries = 300, seed = "11")
    void tablesComeBack(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        Style style = new Style(random);
        int columns = 1 + random.nextInt(6);
        int textAt = random.nextBoolean() || columns == 1 ? random.nextInt(columns + 1) : -1;
        boolean headed = columns < 3 || random.nextInt(4) > 0;
        double[][] rows = new double[1 + random.nextInt(random.nextInt(40) == 0 ? 6000 : 30)][columns];
        List<String> names = IntStream.range(0, columns)
                .mapToObj(j -> "é " + (char) ('a' + j))
                .toList();
        List<List<String>> labels = new ArrayList<>();
        StringBuilder text = new StringBuilder(style.preamble(headed));
        text.append(headed ? style.line(names, textAt, "kind") : "");
        for (int i = 0; i < rows.length; i++) {
            List<String> cells = new ArrayList<>();
            for (int j = 0; j < columns; j++) {
                // The first cell shows the decimal mark, and the first row that every column is numeric.
                BigDecimal value = i + j == 0
                        ? new BigDecimal("0.5")
                        : BigDecimal.valueOf(random.nextInt() >> random.nextInt(32), random.nextInt(5));
                boolean gap = i > 0 && j > 0 && random.nextInt(20) == 0;
                rows[i][j] = gap ? Double.NaN : Double.parseDouble(value.toString());
                cells.add(gap ? style.gap() : style.number(value));
            }
            String word = WORDS.get(random.nextInt(WORDS.size()));
            labels.add(textAt < 0 ? List.of() : List.of(word));
            text.append(style.line(cells, textAt, word));
        }
        Path file = Files.createTempFile("round-trip", ".txt");
        Files.write(file, style.encode(text.toString()));
        try (Table table = Contents.open(file, Contents.options())) {
            boolean cuttable = table.splittable() && !labels.contains(List.of("two\nlines"));
            Contents contents = Contents.of(table, cuttable ? 1 + random.nextInt(7) : 1);
            assertThat(contents.rows()).as("%.500s", text).isEqualTo(rows);
            assertThat(contents.names()).as("%.500s", text).isEqualTo(headed ? names : List.of());
            assertThat(contents.labels()).isEqualTo(labels);
        } catch (BadInputException refusal) {
            throw new AssertionError(String.format("%.500s", text), refusal);
        } finally {
            Files.delete(file);
        }
    }

    private static final class Style {
        private final Random random;
        private final String delimiter;
        private final String lineEnd;
        private final boolean quoteAll;
        private final DecimalFormat format;

        Style(Random random) {
            this.random = random;
            delimiter = pick(",", ";", "\t", "|", "  ", ", ");
            lineEnd = pick("", "", "", delimiter) + pick("\n", "\r\n", "\r");
            quoteAll = random.nextInt(5) == 0;
            String marks = pick(".,", ",.", ",\u00a0", ".'");
            DecimalFormatSymbols symbols = new DecimalFormatSymbols(Locale.ROOT);
            symbols.setDecimalSeparator(marks.charAt(0));
            symbols.setGroupingSeparator(marks.charAt(1));
            format = new DecimalFormat(pick("0.####", "#,##0.####", "0.0000", "0.0##########E0"), symbols);
        }

        String preamble(boolean headed) {
            return pick(
                    "",
                    "",
                    "# written at noon by the logger in the second hall" + lineEnd,
                    headed ? "Survey" + lineEnd + lineEnd : "");
        }

        String number(BigDecimal value) {
            return format.format(value);
        }

        String gap() {
            return pick("NA", "nan", "?", delimiter.equals("  ") ? "N/A" : "");
        }

        String line(List<String> cells, int textAt, String word) {
            List<String> all = new ArrayList<>(cells);
            if (textAt >= 0) {
                all.add(textAt, word);
            }
            return all.stream().map(this::quoted).collect(Collectors.joining(delimiter, "", lineEnd))
                    + (random.nextInt(15) == 0 ? lineEnd : "");
        }

        byte[] encode(String text) {
            String charset = pick("UTF-8", "UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252");
            boolean marked = charset.startsWith("UTF-16") || (charset.equals("UTF-8") && random.nextBoolean());
            return ((marked ? "\uFEFF" : "") + text).getBytes(Charset.forName(charset));
        }

        private String quoted(String cell) {
            boolean needed = cell.contains(delimiter.substring(0, 1)) || cell.contains("\"") || cell.contains("\n");
            return quoteAll || needed ? '"' + cell.replace("\"", "\"\"") + '"' : cell;
        }

        private String pick(String... choices) {
            return choices[random.nextInt(choices.length)];
        }
    }
}
