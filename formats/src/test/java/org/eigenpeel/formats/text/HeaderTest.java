package org.eigenpeel.formats.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eigenpeel.formats.columns.Contents;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HeaderTest extends CsvFiles {
    @ParameterizedTest
    @ValueSource(strings = {"1,2,3\n4,5,6\n", "A title\n1,2,3\n4,5,6\n", "1 2 3\n4 5 6\n", "1,2,3,x\n4,5,6,y\n"})
    void aFileMayHaveNoHeader(String text) {
        Contents contents = read(text);
        assertThat(contents.names()).isEmpty();
        assertThat(contents.rows()).isDeepEqualTo(new double[][] {{1, 2, 3}, {4, 5, 6}});
    }

    @Test
    void aFirstRowWithGapsIsData() {
        assertThat(read("NA,NA,x\n4,5,y\n").column(0)).containsExactly(Double.NaN, 4);
        assertThat(read("a,b,c,d\nx,,,\ny,1,2,3\n").column(0)).containsExactly(Double.NaN, 1);
        assertThat(read(",7,3\n4,5,6\n").column(0)).containsExactly(Double.NaN, 4);
    }

    @Test
    void numbersAreNamesWhereTheFileShowsIt() {
        assertThat(read(",0,1\n0,5,6\n1,7,9\n").names()).containsExactly("0", "1");
        assertThat(read(",0\n0,5\n1,7\n").names()).containsExactly("0");
        assertThat(read("0,1,2\n0.5,3.0,1\n2.5,1.0,4\n").names()).containsExactly("0", "1", "2");
        assertThat(read("land,2019,2020\nFiji,5,6\nPeru,7,9\n").names()).containsExactly("2019", "2020");
        assertThat(read("id,2019,2020\n4,1900,6\n9,7,9\n").names()).containsExactly("id", "2019", "2020");
        String positions = IntStream.range(0, 20).mapToObj(String::valueOf).collect(Collectors.joining(","));
        assertThat(read(positions + "\n0" + ",7".repeat(19)).names()).hasSize(20);
    }

    @ParameterizedTest
    @ValueSource(strings = {"0,1,2\n9,4,7\n", "2019,2020\n2000,6\n", "400,402,404,406,408\n0.5,0.1,0.7,0.2,0.3\n"})
    void anOptionSettlesWhatTheFileDoesNot(String text) {
        assertRefused(text, "line 1", "--header", "--no-header");
        assertThat(read(text, Contents.options().header(true)).rows()).hasNumberOfRows(1);
        assertThat(read(text, Contents.options().header(false)).rows()).hasNumberOfRows(2);
    }

    @Test
    void wholeNumbersOverFractionsMayBeNames() {
        String rows = "g,0.5,1.25,3.5\n".repeat(5);
        assertRefused("gene,50,10,20\n" + rows, "line 1", "--header");
        assertThat(read("gene,\"50\",\"10\",\"20\"\n" + rows).names()).containsExactly("50", "10", "20");
        assertThat(read("g,0,0,0\n" + rows).rows()).hasNumberOfRows(6);
    }

    @Test
    void aHeaderThatDoesNotFitIsNotTakenForATitle() {
        assertRefused("a,b\n1,5,2,5\n3,5,4,5\n", "line 1", "2 names", "4 cells");
        assertThat(read("Spring, north\n1,5,2,5\n3,5,4,5\n", Contents.options().header(false))
                        .rows())
                .hasDimensions(2, 4);
    }

    @Test
    void aRepeatedHeaderDoesNotSwallowTheRowsAboveIt() {
        assertRefused("a,b,c\n1,,\n\na,b,c\n4,5,6\n7,8,9\n", "line 4", "'a'");
    }

    @Test
    void namesThatAreAskedForShowAHeader() {
        assertThat(read("0,1,2\n9,4,7\n", Contents.options().columns(List.of("2", "0")))
                        .rows()[0])
                .containsExactly(7, 9);
    }

    @Test
    void aHeaderIsNotSwallowedUnderNoHeader() {
        assertRefused("a,b\n1,2\n3,4\n", Contents.options().header(false), "line 1", "column 1", "'a'");
    }

    @Test
    void aHeaderAloneIsATableWithNoRows() {
        Contents contents = read("a,b,c\n");
        assertThat(contents.rows()).isEmpty();
        assertThat(contents.notices()).contains("no rows");
        assertRefused("\n\n", "empty");
    }

    @Test
    void aColumnMayBeCalledHash() {
        assertThat(read("#,a,b\n7,2,3\n4,5,6\n").names()).containsExactly("#", "a", "b");
        assertThat(read("tint,a,b\n#ff0000,2,3\n#00ff00,5,6\n").column(0)).containsExactly(2, 5);
    }
}
