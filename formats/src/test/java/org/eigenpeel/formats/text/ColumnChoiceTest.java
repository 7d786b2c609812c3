package org.eigenpeel.formats.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.eigenpeel.formats.columns.Contents;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ColumnChoiceTest extends CsvFiles {
    private static final String TABLE =
            "Id,Mass,kind,Size,seen,blank\n7,1.5,cat,20,2024-05-01,\n3,2.5,dog,10,2024-05-02,\n";

    @Test
    void textDatesAndEmptyColumnsAreSetAsideAndListed() {
        Contents contents = read(TABLE);
        assertThat(contents.names()).containsExactly("Id", "Mass", "Size");
        assertThat(contents.labelNames()).containsExactly("kind", "seen", "blank");
        assertThat(contents.labels().get(1)).containsExactly("dog", "2024-05-02", "");
        assertThat(contents.notices()).contains("'kind' (text)", "'seen' (dates or times)", "'blank' (empty)");
        assertThat(read("a,b\n<0.1,1\n<0.2,2\n0.5,4\n").notices()).contains("'a' (more text than numbers)");
    }

    @Test
    void columnsComeInTheOrderAskedForAndTheRestAreLabels() {
        Contents contents = read(TABLE, Contents.options().columns(List.of("SIZE", " mass")));
        assertThat(contents.names()).containsExactly("Size", "Mass");
        assertThat(contents.rows()[0]).containsExactly(20, 1.5);
        assertThat(contents.labels().get(0)).containsExactly("7", "cat", "2024-05-01", "");
    }

    @Test
    void excludeAndLabelSetNumbersAside() {
        Contents contents =
                read(TABLE, Contents.options().exclude(List.of("id")).label("size"));
        assertThat(contents.names()).containsExactly("Mass");
        assertThat(contents.labelNames()).contains("Id", "Size");
        assertThat(read("1,9,3\n4,5,6\n", Contents.options().exclude(List.of("2")))
                        .rows()[0])
                .containsExactly(1, 3);
    }

    @Test
    void badNamesAreRefusedWithTheRealOnes() {
        assertRefused(
                TABLE, Contents.options().columns(List.of("x", "Mass", "y")), "columns 'x', 'y'.", "'Id', 'Mass'");
        assertRefused(TABLE, Contents.options().label("sort"), "'sort'", "'kind'");
        assertRefused(TABLE, Contents.options().columns(List.of("mass", "Mass")), "twice");
        assertRefused(TABLE, Contents.options().columns(List.of("kind")), "line 2", "'cat'");
        assertRefused("ab,AB\n1,2\n", Contents.options().exclude(List.of("Ab")), "'ab' or 'AB'");
        assertRefused("a,b\nx,y\nz,w\n", "no numeric column", "'a' (text)");
    }

    @Test
    void columnsOfOneNameAreToldApart() {
        assertThat(read("x,x,x (2),\n1,2,3,4\n").names()).containsExactly("x", "x (3)", "x (2)", "column 4");
    }

    @Test
    void columnsThatAreNoMeasurementsDrawWarnings() {
        Contents contents = read("n,zip,who\n1,08123,a\n2,90210,b\n3,10001,c\n4,60601,d\n5,7,Total\n");
        assertThat(contents.names()).containsExactly("n", "zip");
        assertThat(contents.notices()).contains("--exclude 'n','zip'", "line 6 is named like a summary");
        assertThat(read("day,x\n20240131,5\n20240201,3\n").notices()).contains("--exclude 'day' if it holds dates");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", " ", "NA", "n/a", "NaN", "null", "#N/A", "?", "\"\""})
    void missingCellsAreNaN(String spelling) {
        assertThat(read("a,b\n" + spelling + ",1\n2,3\n").column(0)).containsExactly(Double.NaN, 2);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "oops", "1d", "1f", "0x1p3", "1e", "1_000", "--1", "1.2.3", "12 34", "#DIV/0!", "5%", "$5", "10²", "-"
            })
    void aStrayWordIsAnErrorWhereverItIs(String word) {
        String rows = "1.5,2\n".repeat(3);
        assertRefused("a,b\n" + word + ",2\n" + rows, "line 2", "column 'a'", "'" + word + "'");
        assertRefused("a,b\n" + rows + "1," + word + "\n", "line 5", "column 'b'", "'" + word + "'");
        assertRefused("a\n" + word + "\n1\n2\n3\n", "line 2", "column 'a'");
        assertRefused(",a\n0," + word + "\n1,5\n2,6\n", "line 2", "column 'a'");
        assertRefused("a,k\n" + word + ",x\n1,y\n2,z\n3,z\n", "line 2", "column 'a'");
        assertRefused(word + ",2\n" + rows, "line 1", "column 1");
    }

    @Test
    void aStrayWordBeyondTheHeadIsAnError() {
        assertRefused("a,b\n" + "1.5,2\n".repeat(20_000) + "1,x\n", "line 20002", "column 'b'");
    }

    @Test
    void oneWordForAllGapsDoesNotHideAColumn() {
        assertRefused("a,b\n1,unknown\n2,unknown\n3,unknown\n4,2.5\n", "line 2", "'unknown'");
    }

    @Test
    void numbersThatStartLateAreNeverDropped() {
        assertThat(read("a,b\n" + "1.5,\n".repeat(20_000) + "1,8\n").rows()[20_000])
                .containsExactly(1, 8);
        assertRefused("a,b\n" + "1.5,soon\n".repeat(9000) + "1,8\n".repeat(9000), "line 9002", "'b'", "--columns");
        assertRefused("a,b,\n" + "1.5,2,\n".repeat(20_000) + "1,2,3\n", "line 20002");
    }
}
