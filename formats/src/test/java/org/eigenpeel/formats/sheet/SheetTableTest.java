package org.eigenpeel.formats.sheet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.eigenpeel.formats.columns.Contents;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The workbook's values are those that make.py, beside it, gives to openpyxl. */
class SheetTableTest {
    private static final Path SURVEY = Contents.fixture("survey.xlsx");

    @TempDir
    Path folder;

    @Test
    void theTableIsFoundAmongSheetsTitlesAndDatesWhateverTheFileIsCalled() throws IOException {
        Contents contents = Contents.of(Files.copy(SURVEY, folder.resolve("download")), Contents.options());
        assertThat(contents.names()).containsExactly("x", "y");
        assertThat(contents.rows()).hasNumberOfRows(40);
        for (int i = 0; i < 40; i++) {
            assertThat(contents.rows()[i]).containsExactly(i / 4.0 - 3, i * i % 251);
        }
        assertThat(contents.labels()).startsWith(List.of("2024-03-01", "s0"), List.of("2024-03-02", ""));
        assertThat(contents.notices()).contains("read sheet 'Data'", "--sheet", "'Spring survey'", "'day' (dates");
    }

    @Test
    void notAvailableIsMissingAndOtherErrorsAreRefused() {
        assertThatThrownBy(() -> Contents.of(SURVEY, Contents.options().member("faults")))
                .hasMessageContainingAll("sheet 'Faults', row 3", "column 'c'", "#DIV/0!");
        assertThat(Contents.of(SURVEY, Contents.options().member("3").exclude(List.of("c")))
                        .column(1))
                .containsExactly(Double.NaN, 5, 8);
    }

    @Test
    void anUnknownSheetListsTheRealOnes() {
        assertThatThrownBy(() -> Contents.of(SURVEY, Contents.options().member("Results")))
                .hasMessageContainingAll("'Results'", "'Notes', 'Data'");
    }

    @Test
    void formulasGiveTheirSavedValues() throws IOException {
        assertThat(Contents.of(SURVEY, Contents.options().member("Unsaved")).notices())
                .contains("no saved value");
        Path saved = Files.copy(SURVEY, folder.resolve("saved.xlsx"));
        try (FileSystem zip = FileSystems.newFileSystem(saved)) {
            Path sheet = zip.getPath("xl/worksheets/sheet4.xml");
            Files.writeString(sheet, Files.readString(sheet).replaceAll("</f><v ?(/>|></v>)", "</f><v>2.5</v>"));
        }
        assertThat(Contents.of(saved, Contents.options().member("Unsaved")).column(1))
                .containsExactly(2.5, 2.5);
    }

    @Test
    void theLeastThatAWriterMayLeaveIsRead() throws IOException {
        String rows = """
<row><c t="inlineStr"><is><r><t>d</t></r><r><t>ay</t></r><rPh><t>x</t></rPh></is></c><c t="str"><v>sales</v></c></row>
<row r="2"><c r="A2" t="d"><v>2024-03-01T00:00:00</v></c><c r="B2"><f t="shared" ref="B2:B3" si="0">SALES2024!A2</f><v>1.5</v></c></row>
<row r="4"><c r="A4" t="d"><v>2024-03-02T10:30:00</v></c><c r="B4"><f t="shared" si="0"/><v>2E3</v></c></row>
""";
        Contents contents = Contents.of(workbook("", rows, false), Contents.options());
        assertThat(contents.labelNames()).containsExactly("day");
        assertThat(contents.labels()).containsExactly(List.of("2024-03-01"), List.of("2024-03-02T10:30:00"));
        assertThat(contents.column(0)).containsExactly(1.5, 2000);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1", "true", "0"})
    void datesCountFromTheWorkbooksEpoch(String from1904) throws IOException {
        String rows = "<row><c s='1'><v>43830</v></c><c><v>1</v></c></row>".repeat(2);
        Path file = workbook("<workbookPr date1904='" + from1904 + "'/>", rows, true);
        assertThat(Contents.of(file, Contents.options()).labels().get(0))
                .containsExactly(from1904.equals("0") ? "2019-12-31" : "2024-01-01");
    }

    @Test
    void aTableUnderAnotherIsQuestionedAndChosenByRange() throws IOException {
        String rows = "";
        for (int row : new int[] {2, 3, 4, 7, 8, 9}) {
            int first = row == 7 ? 2020 : row * row;
            rows += "<row r='%d'><c r='B%d'><v>%d</v></c><c><v>%d</v></c></row>".formatted(row, row, first, first + 1);
        }
        Path file = workbook("", rows, false);
        assertThatThrownBy(() -> Contents.of(file, Contents.options())).hasMessageContainingAll("row 7", "--range 1:4");
        assertThat(Contents.of(file, Contents.options().range("C2:C4")).column(0))
                .containsExactly(5, 10, 17);
    }

    private Path workbook(String properties, String rows, boolean styles) throws IOException {
        Path file = folder.resolve("made.xlsx");
        try (FileSystem zip = FileSystems.newFileSystem(file, Map.of("create", true))) {
            Files.createDirectories(zip.getPath("xl/_rels"));
            Files.writeString(
                    zip.getPath("xl/workbook.xml"),
                    "<workbook xmlns:r='r'>" + properties + "<sheets><sheet name='S' r:id='a'/></sheets></workbook>");
            Files.writeString(
                    zip.getPath("xl/_rels/workbook.xml.rels"),
                    "<Relationships><Relationship Id='a' Type='/worksheet' Target='/xl/s.xml'/>"
                            + "<Relationship Id='b' Type='/styles' Target='styles.xml'/></Relationships>");
            Files.writeString(zip.getPath("xl/s.xml"), "<worksheet><sheetData>" + rows + "</sheetData></worksheet>");
            if (styles) {
                Files.writeString(
                        zip.getPath("xl/styles.xml"),
                        "<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/></cellXfs></styleSheet>");
            }
        }
        return file;
    }
}
