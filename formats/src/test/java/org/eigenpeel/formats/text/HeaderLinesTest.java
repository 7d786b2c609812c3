package org.eigenpeel.formats.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.eigenpeel.formats.columns.Contents;
import org.eigenpeel.solver.settings.ReadOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Headers that are numbers, or take several lines. A slash stands for a line break. */
class HeaderLinesTest extends CsvFiles {
    private static final String ROWS = "/A,1.5,2,0.5,7/B,2.5,1,0.25,6/C,3.1,4,0.75,9/D,2,3,1,8";
    private static final double[][] VALUES = {{1.5, 2, 0.5, 7}, {2.5, 1, 0.25, 6}, {3.1, 4, 0.75, 9}, {2, 3, 1, 8}};

    @ParameterizedTest
    @ValueSource(
            strings = {
                ",400.5,410.5,420.5,433",
                ",1,2,3,4",
                ",700,450.5,300,999",
                "sample,400.5,410.5,420.5,433",
                "id,1,2,3,5",
                "Sample ID,0.1,0.5,1,10",
                ",len,len,wid,wid/,2020,2021,2020,2021",
                ",len,,wid,/,2020,2021,2020,2021",
                ",len,,wid,/,1,2,1,2",
                ",len,len,wid,wid/,1.5,3,1,2/name,,,,",
                "what,len,len,wid,wid/year,2020,2021,2020,2021",
                "what,len,len,wid,wid/rep,1,2,1,2",
                "what,len,len,wid,wid/dose,1,5,2,3/name,,,,",
                ",2020,2020,2021,2021/,len,wid,len,wid",
                ",2020,,2021,/,len,wid,len,wid/name,,,,",
                ",a,a,b,b/,x,y,x,y/name,,,,",
                "level,a,a,b,b/side,x,y,x,y/name,,,,",
                ",a,a,a,a/,x,x,y,y/,1,2,1,2",
                ",a,b,c,d/,2020,2020,2020,2020",
                ",a,b,c,d/name,,,,",
                "Spring survey/,len,len,wid,wid/,2020,2021,2020,2021",
                "name,len,,wid,/,2020,2021,2020,2021"
            })
    void noLineOfNamesIsTakenForARow(String header) {
        Contents contents = read((header + ROWS).replace('/', '\n'));
        assertThat(contents.rows()).isDeepEqualTo(VALUES);
        assertThat(contents.names()).hasSize(4).doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                ",,len,len/,,2020,2021/site,visit,,/7,1,1.5,2/7,2,2.5,1/9,1,3.1,4",
                ",,len,wid/7,1,1.5,2/7,2,2.5,1/9,1,3.1,4",
                "Unnamed: 0,Unnamed: 1,len,wid/7,1,1.5,2/7,2,2.5,1/9,1,3.1,4",
                ",400.5,410.5/0,1.5,2/1,2.5,1/2,3.1,4",
                ",len,len/,2020,2021/0,1.5,2/1,2.5,1/2,3.1,4",
                "what,len,len/year,2020,2021/patient,,/17,1.5,2/31,2.5,1/22,3.1,4",
                "len,len/2020,2021/1.5,2/2.5,1/3.1,4",
                ",,len,/,,2020,2021/7,1,1.5,2/,2,2.5,1/9,1,3.1,4",
                "what,len,len/year,2020,2021/0,1.5,2/1,2.5,1/2,3.1,4",
                "id,400.5,410.5/11,1.5,2/21,2.5,1/17,3.1,4"
            })
    void levelsOfAnIndexAreNoFeatures(String text) {
        ReadOptions.Builder options = Contents.options().exclude(text.startsWith("id") ? List.of("id") : List.of());
        assertThat(read(text.replace('/', '\n'), options).rows())
                .isDeepEqualTo(new double[][] {{1.5, 2}, {2.5, 1}, {3.1, 4}});
    }

    @Test
    void theLinesAreJoinedIntoNames() {
        assertThat(read((",len,,wid,/,2020,2021,2020,2021" + ROWS).replace('/', '\n'))
                        .names())
                .containsExactly("len 2020", "len 2021", "wid 2020", "wid 2021");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "n,a,b,c,d/unit,mm,1,g,1",
                "n,a,b,c,d/,1,1,%,1",
                "A title/n,a,b,c,d/,mm,-,g,1",
                "n,a,b,c,d/when,2019,2020,2021,2022",
                ",a,b,c,d/,3,1,1,7",
                "g,a,a,b,b/dose,5,9,5,9"
            })
    void theAdviceForASecondLineWorks(String header) {
        String text = (header + ROWS).replace('/', '\n');
        assertRefused(text, "--header-rows 2");
        assertThat(read(text, Contents.options().headerRows(2)).rows()).isDeepEqualTo(VALUES);
    }

    @Test
    void aColumnUnderSeveralLinesGoesByItsFirstToo() {
        assertThat(read(
                                "len,mass\nmm,1\n3,4\n5,6\n",
                                Contents.options().headerRows(2).columns(List.of("mass")))
                        .column(0))
                .containsExactly(4, 6);
    }

    @Test
    void aFirstLineThatIsFarFromTheRestIsQuestioned() {
        assertRefused("400.5,410.5,420.5\n0.11,0.21,0.33\n0.15,0.22,0.31\n0.19,0.29,0.30\n", "--header or --no-header");
        assertRefused((",3,1,1,7" + ROWS).replace('/', '\n'), "--header or --no-header");
    }

    @ParameterizedTest
    @ValueSource(strings = {"n,a,b,c,d/,3,1,1,7", "n,a,a,b,b/Z,3.5,1,1,7", "Z,3.5,1,1,7", ",a,b,c,d/Z,,,,"})
    void anOrdinaryFirstRowStays(String top) {
        assertThat(read((top + ROWS).replace('/', '\n')).rows()).hasNumberOfRows(5);
    }
}
