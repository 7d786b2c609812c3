package org.eigenpeel.formats.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.eigenpeel.formats.columns.Contents;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class DialectTest extends CsvFiles {
    private static final double[][] NUMBERS = {{1.5, -2, 1234.5}, {0.25, 7, 1_000_000}, {3, 0, 12}};
    private static final String PLAIN = "a,b,c\n1.5,-2,1234.5\n0.25,7,1000000\n3,0,12\n";

    static Stream<String> dialects() {
        String rows = PLAIN.substring(PLAIN.indexOf('\n') + 1);
        return Stream.of(
                PLAIN,
                PLAIN.strip(),
                PLAIN.replace(',', ';'),
                PLAIN.replace(',', '\t'),
                PLAIN.replace(',', '|'),
                PLAIN.replace(',', ' '),
                PLAIN.replace(",", " , "),
                PLAIN.replace("\n", "\r\n"),
                PLAIN.replace("\n", "\r"),
                PLAIN.replace("\n", ",\n"),
                PLAIN.replace("\n", "\n\n  \n,,\n"),
                PLAIN.replaceAll("[^,\n]+", "\"$0\""),
                PLAIN.replaceAll("[^,\n]+", " \"$0\" "),
                PLAIN.replace(',', ';').replace('.', ','),
                PLAIN.replace(',', ' ').replace('.', ','),
                PLAIN.replaceAll("[^,\n]+", "\"$0\"").replace('.', ','),
                PLAIN.replace("-", "−").replace("12\n", "１２\n"),
                PLAIN.replace("-2", "2.00-"),
                PLAIN.replace("-2", "2.00-").replace(',', ';').replace('.', ','),
                PLAIN.replace("\n", ",65-\n").replaceFirst("65-", "ages"),
                PLAIN.replace("\n3", "\n# a note, in passing\n3"),
                "a,b,c,\n" + rows,
                "a,b,c\n" + rows.replace("\n", ",\n"),
                "sep=^\n" + PLAIN.replace(',', '^'),
                "Field notes, 2024\n\n" + PLAIN,
                "Field notes,,\nRows,3,\n,,\n" + PLAIN,
                "# made by hand; a, b and c\n# 3 rows\n" + PLAIN,
                "#x,y,z\n" + PLAIN,
                "Size,Size,Mass\n" + PLAIN,
                "a,b,c\ncm,cm,kg\n" + rows,
                "# a,b,c\n" + rows,
                "# a b c\n" + rows.replace(',', ' '),
                "    a    b\t\tc\n  1.5   -2\t1234.5 \n 0.25    7 \t1e6\n    3    0\t\t12\n",
                "a,b,c\n1.5,-2,\"1,234.5\"\n0.25,7,\"1,000,000\"\n3,0,12\n",
                "a;b;c\n1,5;-2;1.234,5\n0,25;7;1.000.000\n3;0;12\n",
                "a;b;c\n1,5;-2;1\u00a0234,5\n0,25;7;1\u202f000\u202f000\n3;0;12\n",
                "a;b;c\n1.5;-2;1'234.5\n0.25;7;1'000'000\n3;0;12\n",
                "a\tb\tc\n150%\t($2.00)\t1,234.50 €\n25 %\t$7\t10,00,000 €\n300%\t0\t12 €\n",
                "a,b,c\n+15E-1,-2.,0.12345D+04\n.25,7e0,1e+6\n3.000,0,012\n",
                ",a,b,c\n0,1.5,-2,1234.5\n1,0.25,7,1000000\n2,3,0,12\n",
                "Unnamed: 0,a,b,c\n5,1.5,-2,1234.5\n9,0.25,7,1000000\n2,3,0,12\n",
                "\"a\" \"b\" \"c\"\n\"1\" 1.5 -2 1234.5\n\"2\" 0.25 7 1e+06\n\"3\" 3 0 12\n",
                "a\tb\tc\nAb\t1.5\t-2\t1234.5\nCd\t0.25\t7\t1000000\nEf\t3\t0\t12\n",
                "a,on,b,why,c\n1.5,2024-01-02,-2,\"1;2;3\n\"\"4\"\"\",1234.5\n0.25,2024-01-03,7,x|1|2,1000000\n3,,0,,12\n");
    }

    @ParameterizedTest
    @MethodSource("dialects")
    void everyDialectGivesTheSameNumbers(String text) {
        Contents contents = read(text);
        assertThat(contents.names()).containsExactly("a", "b", "c");
        assertThat(contents.rows()).isDeepEqualTo(NUMBERS);
    }

    @ParameterizedTest
    @CsvSource({"UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "UTF-32LE,true", "UTF-16LE,false", "windows-1252,false"
    })
    void encodingsAreFound(String charset, boolean marked) {
        String text = (marked ? "\uFEFF" : "") + PLAIN.replace("a", "Größe €");
        Contents contents = Contents.of(write(text.getBytes(Charset.forName(charset))), Contents.options());
        assertThat(contents.names()).containsExactly("Größe €", "b", "c");
        assertThat(contents.rows()).isDeepEqualTo(NUMBERS);
        assertThat(contents.notices().contains("--encoding")).isEqualTo(charset.startsWith("windows"));
    }

    @Test
    void anotherCodePageMustBeNamed() {
        Path file = write(PLAIN.replace("a", "Масса").getBytes(Charset.forName("windows-1251")));
        assertThatThrownBy(() -> Contents.of(file, Contents.options())).hasMessageContainingAll("line 1", "--encoding");
        assertThat(Contents.of(file, Contents.options().encoding("cp1251")).names())
                .startsWith("Масса");
        assertRefused(PLAIN, Contents.options().encoding("klingon"), "'klingon'", "UTF-8");
    }

    @Test
    void anAccentBeyondTheHeadIsStillDecoded() {
        String text = "x,who\n" + "1.5,Ann\n".repeat(20_000) + "2,Zoë\n";
        Contents contents = Contents.of(write(text.getBytes(StandardCharsets.ISO_8859_1)), Contents.options());
        assertThat(contents.labels().get(20_000)).containsExactly("Zoë");
    }

    @Test
    void theFileSettlesThousandsOrAnOptionMust() {
        assertThat(read("a;b\n1.234;2,5\n").rows()[0]).containsExactly(1234, 2.5);
        assertThat(read("a;b\n1.234;2.5\n").rows()[0]).containsExactly(1.234, 2.5);
        assertThat(read("a,b\n1.234,2\n").rows()[0]).containsExactly(1.234, 2);
        assertThat(read("a\tb\n1.234\t2.345\n").notices()).contains("--decimal");
        assertRefused("a;b\n1.234;2\n", "line 2", "column 'a'", "'1.234'", "--decimal");
        assertRefused("a\tb\n1.234\t987\n", "--decimal");
        assertRefused("a,b\n\"1,234\",2\n", "'1,234'", "--decimal");
        assertThat(read("a;b\n1,234;2\n", Contents.options().decimal('.')).rows()[0])
                .containsExactly(1234, 2);
        assertThat(read("a;b\n1,234;2\n", Contents.options().decimal(',')).rows()[0])
                .containsExactly(1.234, 2);
    }

    @Test
    void theDecimalMarkIsCheckedBeyondTheHead() {
        String whole = "a;b\n" + "7;3\n".repeat(30_000);
        assertThat(read(whole + "1,5;2,250\n").rows()[30_000]).containsExactly(1.5, 2.25);
        assertRefused(whole + "1.000;2\n", "line 30002", "--decimal");
        assertRefused(whole + "1,5;2.5\n", "line 30002", "column 'b'", "--decimal");
    }

    @Test
    void oneColumnWithDecimalCommasIsNotTakenForTwo() {
        assertRefused("x\n1,5\n2,25\n", "--delimiter ';'");
        assertThat(read("x\n1,5\n2,25\n", Contents.options().delimiter(';')).column(0))
                .containsExactly(1.5, 2.25);
        assertThat(read("1,5\n2,25\n", Contents.options().decimal(',')).column(0))
                .containsExactly(1.5, 2.25);
    }

    @Test
    void numbersInsideTextDoNotDecideTheDelimiter() {
        assertThat(read("id,tags,x\n1,1|2|3|4|5,2\n2,4|5|6|7|8,3\n").names()).containsExactly("id", "x");
        assertThat(read("car name,x\nbuick 320,5\nfiat 124,6\n").column(0)).containsExactly(5, 6);
        assertThat(read("mass, kg;x\n70,5;1,5\n60,25;2,5\n").names()).containsExactly("mass, kg", "x");
    }

    @Test
    void blanksAroundQuotesDoNotSwallowEmptyCells() {
        Contents contents = read("a\tb\tc\n \"1\" \t\t\"3\"\n\t \"5\"\t6\n");
        assertThat(contents.rows()).isEqualTo(new double[][] {{1, Double.NaN, 3}, {Double.NaN, 5, 6}});
    }

    @Test
    void brokenRowsAreRefusedByLine() {
        assertRefused(PLAIN + "4,5", "line 5", "2 cells", "3 columns");
        assertRefused(PLAIN + "4,5,6,7\n", "line 5", "4 cells");
        assertRefused(PLAIN.replace("1.5,", ""), "line 2", "2 cells");
        assertRefused(PLAIN + "4,5,\"6", "line 5", "never closed");
        assertRefused(PLAIN.replace("0.25", " \"0.25\" ") + "4,5, \"6", "line 5", "never closed");
        assertRefused(PLAIN + "4,\"5\"x,6\n", "line 5", "quote");
        assertRefused("1,2\n3,4,5\n6,7,8\n", "line 1", "2 cells");
        assertRefused("a,b\n1,2,3\n1,5,6\n", "line 1", "2 names");
        assertRefused("a\tb\tc\n1\t2\t3\n4\t\t5\t6\n7\t8\t9\n", "line 3");
    }
}
