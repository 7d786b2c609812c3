package org.eigenpeel.formats.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.eigenpeel.formats.columns.Records;
import org.eigenpeel.formats.columns.RowSink;
import org.eigenpeel.formats.scan.LineBatches;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.linalg.Cores;
import org.eigenpeel.solver.linalg.Lanes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever the text, a sink must get what FastCSV alone would give it, with numbers as the JDK parses them. */
class PlainRecordsTest {
    private static final int[] PLACES = {-1, 0, 2, -1, 1};
    // One character for each byte.
    private static final List<String> ODD_CELLS = List.of(
            "",
            " ",
            "NA",
            "-",
            "+",
            ".",
            "-.",
            "1e",
            "1e+",
            "e5",
            "1e5000",
            "1e0005",
            "5f",
            "0x1p3",
            "1.2.3",
            "1,5",
            " 7",
            "7 ",
            "50%",
            "\"\"",
            "\"1.5\"",
            "\"a,b;c\td e\"",
            "\"say \"\"hi\"\"\"",
            "12\"",
            "\"two\nlines\"",
            "\"1,2,3,4,5\n1,2,3,4,5\r\n1\"",
            "# note",
            "caf\303\251",
            "caf\351",
            "\357\277\277",
            "\357\277\275",
            "\360\237\230\200",
            "\0");
    private static final List<String> FATAL_CELLS = List.of("\"open", "\"a\"b", "\361\362\363\364", "1\r2");

    @ParameterizedTest
    @ValueSource(chars = {',', ';', '\t', ' '})
    void shortTextsOfEveryKind(char delimiter) {
        int plain = 0;
        for (int seed = 0; seed < 1500; seed++) {
            Random random = new Random(seed);
            char mark = " .,".charAt(random.nextInt(3));
            plain += compare(text(random, delimiter, mark, random.nextInt(12), 0.1, 0.004), delimiter, mark, random);
        }
        assertThat(plain).isGreaterThan(1000);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void longTextsOnSeveralCores(int seed) {
        Random random = new Random(seed);
        String text = text(random, ',', '.', 60_000, 0.002, seed > 2 ? 2e-6 : 0);
        try (Lanes lanes = new Lanes(new Cores(3))) {
            assertThat(lanes.call(() -> compare(text, ',', '.', random))).isGreaterThan(5000);
        }
    }

    @Test
    void aTextOfMostlyOtherLinesIsLeftToFastCsv() {
        String text = "\"a\"\"\",1,2,b,3\n".repeat(5000) + "a,1,2,b,3\n".repeat(50_000);
        assertThat(compare(text, ',', '.', new Random(0))).isZero();
    }

    @Test
    void linesLongerThanAnyBatchAndTextsWithNoLineFeed() {
        Random random = new Random(0);
        for (int length : new int[] {20_000, 3_000_000, 9_000_000}) {
            assertThat(compare("a,1,2,b,3\n" + "x".repeat(length) + ",4,5,c,6\nd,7,8,e,9\n", ',', '.', random))
                    .isPositive();
        }
        assertThat(compare("a,1,2,b,3\r".repeat(5000), ',', '.', random)).isZero();
    }

    private static String text(Random random, char delimiter, char mark, int lines, double odd, double fatal) {
        StringBuilder text = new StringBuilder();
        String end = random.nextBoolean() ? "\n" : "\r\n";
        for (int line = 0; line < lines; line++) {
            int cells = random.nextDouble() < odd ? random.nextInt(PLACES.length + 2) : PLACES.length;
            for (int j = 0; j < cells; j++) {
                text.append(
                        j == 0 ? "" : delimiter == ' ' && random.nextBoolean() ? " \t " : String.valueOf(delimiter));
                double draw = random.nextDouble();
                List<String> from = draw < fatal ? FATAL_CELLS : ODD_CELLS;
                text.append(draw < odd ? from.get(random.nextInt(from.size())) : number(random, mark));
            }
            text.append(line < lines - 1 || random.nextBoolean() ? end : "");
        }
        return text.toString();
    }

    private static String number(Random random, char mark) {
        if (mark == ' ' || random.nextInt(3) == 0) {
            return String.valueOf(random.nextInt(2000) - 1000);
        }
        return Double.toString(random.nextGaussian() * Math.pow(10, random.nextInt(12) - 6))
                .replace('.', mark);
    }

    /** Returns the number of lines that came as plain. */
    private static int compare(String text, char delimiter, char mark, Random random) {
        Dialect dialect = new Dialect(delimiter, false, random.nextInt(10) == 0 && text.length() < 1000 ? 1 : 0);
        Encoding encoding = new Encoding(
                random.nextInt(5) == 0 ? ISO_8859_1 : UTF_8, 0, random.nextInt(5) > 0 || text.length() > 1000);
        boolean piped = random.nextBoolean();
        boolean broken = random.nextInt(10) == 0;
        Function<InputStream, CsvRecords> general = in ->
                new CsvRecords(new Decoder(in, Long.MAX_VALUE, encoding), dialect, "t", "", CsvRecords.Extent.WHOLE);
        LineBatches batches =
                new LineBatches(stream(text, piped ? 1 + text.length() / 50 : 1 << 20, broken), Long.MAX_VALUE, piped);
        Log expected = new Log(mark).of(general.apply(stream(text, 1 << 20, broken)));
        Log found = new Log(mark).of(new PlainRecords(batches, dialect, encoding, general));

        assertThat(found.entries)
                .as(() -> text.length() < 1000 ? text : "a long text")
                .isEqualTo(expected.entries);
        return found.plain;
    }

    private static InputStream stream(String text, int atOnce, boolean broken) {
        InputStream bytes = new ByteArrayInputStream(text.getBytes(ISO_8859_1)) {
            @Override
            public synchronized int read(byte[] into, int offset, int length) {
                return super.read(into, offset, Math.min(length, atOnce));
            }
        };
        return new SequenceInputStream(bytes, new InputStream() {
            @Override
            public int read() throws IOException {
                if (broken) {
                    throw new IOException("the disk failed");
                }
                return -1;
            }
        });
    }

    private static final class Log implements RowSink {
        private final List<String> entries = new ArrayList<>();
        private final List<String> cells = new ArrayList<>();
        private final char mark;
        private final Pattern number;
        private long line;
        private int plain;

        Log(char mark) {
            this.mark = mark;
            String point = mark == ' ' ? "(?!)" : "[" + mark + "]";
            number = Pattern.compile("[-+]?(\\d+(" + point + "\\d*)?|" + point + "\\d+)([eE][-+]?\\d+)?");
        }

        Log of(Records records) {
            try (records) {
                while (records.nextRow(this)) {
                    entries.add(line + ": " + cells);
                }
                entries.addAll(records.notices());
            } catch (BadInputException fault) {
                entries.add(fault.getMessage());
            }
            return this;
        }

        @Override
        public void begin(long number) {
            line = number;
            cells.clear();
        }

        @Override
        public void text(char[] chars, int from, int to, boolean quoted) {
            cells.add("");
            cell(cells.size() - 1, chars, from, to, quoted);
        }

        @Override
        public void cell(int column, char[] chars, int from, int to, boolean quoted) {
            String text = new String(chars, from, to - from);
            boolean numeric = !quoted
                    && column < PLACES.length
                    && PLACES[column] >= 0
                    && number.matcher(text).matches();
            cells.set(column, numeric ? "=" + Double.parseDouble(text.replace(',', '.')) : quoted + "<" + text + ">");
        }

        @Override
        public void numbers(double[] row, int from) {
            plain++;
            Arrays.stream(PLACES).forEach(place -> cells.add(place < 0 ? "?" : "=" + row[from + place]));
        }

        @Override
        public void number(double value, String written) {
            throw new AssertionError("A text stores no numbers");
        }

        @Override
        public int[] places() {
            return PLACES;
        }

        @Override
        public char mark() {
            return mark;
        }
    }
}
