package org.eigenpeel.formats.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.eigenpeel.formats.columns.Contents;
import org.eigenpeel.solver.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A slash stands for a line break. */
class SeveralTablesTest extends CsvFiles {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "n,x,y,,n,x,y/a,1,2,,d,7,8/b,3,4,,e,9,1/c,5,7,,f,2,3",
                "n,x,y,n,x,y/a,1,2,d,7,8/b,3,4,e,9,1/c,5,7,f,2,3",
                "x,y,,u,v/1,2,,7,8/3,4,,9,1/5,7,,2,3",
                "n,x,y,,,u/a,1,2,,,7/b,3,4,,,9/c,5,7,,,",
                "n,x,y,,,u,v/a,1,2,,d,7,8/b,3,4,,e,9,1/c,5,7,,f,2,3",
                ",2020,2021/a,1,2/b,3,4/c,5,7//,2020,2021/d,7,8/e,9,1",
                ",2020,2021/a,1,2/b,3,4/c,5,7/,2020,2021/d,7,8/e,9,1",
                "n,x,y/a,1,2/b,3,4/c,5,7/,,/Second,,/d,7,8/e,9,1",
                "n,x,y/a,1,2/b,3,4/c,5,7//n,u,v/d,7,8/e,9,1",
                "n,x,y/a,1,2/b,3,4/c,5,7//m,2020,2021/d,7,8/e,9,1",
                "n,x,y/a,1,2/b,3,4/c,5,7//Second/n,x,y/d,7,8/e,9,1",
                "n,x,y/a,1,2/b,3,4/c,5,7//n,p,q,r,s,t/d,7,8,1,1,2/e,9,1,2,2,4/f,1,1,3,2,1/g,4,4,4,1,1",
                "n,x,y/a,1,2/b,3,4/c,5,7/Source: the survey"
            })
    void theAdvisedRangeReadsTheFirstTable(String lines) {
        String text = lines.replace('/', '\n');
        Matcher advice = Pattern.compile("--range ([A-Z\\d]+:[A-Z\\d]+)")
                .matcher(assertThrows(BadInputException.class, () -> read(text)).getMessage());
        assertThat(advice.find()).isTrue();
        assertThat(read(text, Contents.options().range(advice.group(1))).rows())
                .isDeepEqualTo(new double[][] {{1, 2}, {3, 4}, {5, 7}});
    }

    @ParameterizedTest
    @ValueSource(strings = {"n,x,,y/a,1,,2/b,3,,4/c,5,,7", "n,x,y/a,1,2/b,3,4//c,5,7", "n,x,y//a,1,2//b,3,4//c,5,7//"})
    void aGapAloneStartsNoTable(String lines) {
        assertThat(read(lines.replace('/', '\n')).rows()).isDeepEqualTo(new double[][] {{1, 2}, {3, 4}, {5, 7}});
    }

    @Test
    void aRangeMayLieFarDownAndBeOpen() {
        String text = "a,b,c\n" + "10,20,30\n".repeat(20_000) + ",x,y\n,1,2\n,3,4\n,5,6\n";
        Contents contents = read(text, Contents.options().range("b20002:$C$20004"));
        assertThat(contents.names()).containsExactly("x", "y");
        assertThat(contents.rows()).isDeepEqualTo(new double[][] {{1, 2}, {3, 4}});
        assertThat(read(text, Contents.options().range("C20002:")).column(0)).containsExactly(2, 4, 6);
        assertRefused(text, Contents.options().range("F:G"), "no cells in --range");
        assertRefused(text, Contents.options().range("C5:A1"), "backwards");
    }

    @ParameterizedTest
    @ValueSource(strings = {"\t 10 40 60", ", 10 11 60", "; 0 59 60", "\t 15000 15100 20000"})
    void rowsBetweenStrayQuotesAreRows(String form) {
        String delimiter = form.substring(0, 1);
        int[] at = Arrays.stream(form.substring(2).split(" ", -1))
                .mapToInt(Integer::parseInt)
                .toArray();
        StringBuilder text = new StringBuilder(String.join(delimiter, "x", "name", "y") + "\n");
        for (int i = 0; i < at[2]; i++) {
            text.append(String.join(
                            delimiter,
                            "" + i % 7,
                            i == at[0] ? "\"Second" : i == at[1] ? "pipe 12\"" : "n" + i,
                            "" + i % 11))
                    .append('\n');
        }
        Contents contents = read(text.toString());
        assertThat(contents.rows())
                .isDeepEqualTo(IntStream.range(0, at[2])
                        .mapToObj(i -> new double[] {i % 7, i % 11})
                        .toArray(double[][]::new));
        assertThat(contents.labels().get(at[0])).containsExactly("\"Second");
        assertThat(contents.notices()).contains("line " + (at[0] + 2) + " opens a quote");
    }

    @Test
    void aCellOfSeveralLinesStaysOneCell() {
        assertThat(read("x,note,y\n1,\"one, two\nthree, four\",2\n3,\"12 High St,\nLeeds\",4\n")
                        .rows())
                .isDeepEqualTo(new double[][] {{1, 2}, {3, 4}});
    }
}
