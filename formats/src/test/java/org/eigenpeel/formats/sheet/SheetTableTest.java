package org.eigenpeel.formats.sheet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.eigenpeel.formats.columns.Contents;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
}
