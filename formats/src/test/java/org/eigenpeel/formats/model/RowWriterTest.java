package org.eigenpeel.formats.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.eigenpeel.solver.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class RowWriterTest {
    @TempDir
    Path temp;

    private static void write(Destination to, long declared) {
        try (RowWriter out = new RowWriter(to, List.of("a", "b"), 2, declared)) {
            out.append(new double[] {1, -2.5, 3, 4, 9, 9}, 2);
            out.append(new double[] {5, 1e-300}, 1);
            out.commit();
        }
    }

    @Test
    void npyIsTheSameInAFileAndOnAPipe() throws IOException {
        ByteArrayOutputStream pipe = new ByteArrayOutputStream();
        write(Destination.stream(pipe, true), 3);
        write(Destination.file(temp.resolve("x.NPY")), RowWriter.UNKNOWN_ROWS);
        assertThat(temp.resolve("x.NPY")).hasBinaryContent(pipe.toByteArray());
        assertThat(pipe.toString(StandardCharsets.ISO_8859_1))
                .startsWith("\u0093NUMPY")
                .contains("'shape': (3, 2)");
        assertThat(ModelArrays.matrix(temp.resolve("x.NPY"), 3, 2))
                .isEqualTo(new double[][] {{1, -2.5}, {3, 4}, {5, 1e-300}});
        assertThatThrownBy(() -> write(Destination.stream(pipe, true), RowWriter.UNKNOWN_ROWS))
                .isInstanceOf(BadInputException.class);
    }

    @Test
    void onlyACommitReplacesAFile() throws IOException {
        Path file = Files.writeString(temp.resolve("x.csv"), "earlier");
        try (RowWriter out = new RowWriter(Destination.file(file), List.of(), 1, 1)) {
            out.append(new double[] {1}, 1);
        }
        assertThat(file).hasContent("earlier");
        write(Destination.file(file), 3);
        assertThat(file).hasContent("a,b\n1.0,-2.5\n3.0,4.0\n5.0,1.0E-300\n");
        assertThat(Models.names(temp)).containsExactly("x.csv");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aPrivateFileStaysPrivateAndALinkStaysALink() throws IOException {
        Path file = Files.writeString(temp.resolve("x.csv"), "earlier");
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
        Path link = Files.createSymbolicLink(temp.resolve("link.csv"), file);
        write(Destination.file(link), 3);
        assertThat(link).isSymbolicLink();
        assertThat(file).content().startsWith("a,b");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-------");
        assertThatThrownBy(() -> Destination.file(link).refuseToTouch(List.of(file.toString()), "the input"))
                .hasMessageContaining("is the input");
    }

    /** The test's standard input is a pipe, which like {@code <(command)} has no real path. */
    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aPipeAsTheInputIsNoObstacleToANewFile() {
        Destination to = Destination.file(temp.resolve("x.csv"));
        to.refuseToTouch(List.of("/dev/stdin", "-"), "the input");
        write(to, 3);
        assertThat(temp.resolve("x.csv")).isNotEmptyFile();
    }

    @Test
    void refusesPlacesThatCannotWork() {
        assertThatThrownBy(() -> Destination.file(temp.resolve("x.xlsx"))).hasMessageContaining(".csv or .npy");
        assertThatThrownBy(() -> Destination.file(temp)).hasMessageContaining("is a folder");
        assertThatThrownBy(() -> Destination.file(temp.resolve("no/x.csv")).checkWritable())
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("no such file or folder");
        assertThatThrownBy(() ->
                        Destination.file(temp.resolve("x.csv")).refuseToTouch(List.of(temp.toString()), "the input"))
                .hasMessageContaining("is inside the input");
    }

    @Test
    void textNeverBecomesAFormulaAndNumbersStayNumbers() {
        for (String formula : List.of("=1+1", "+A1", "-2+3", "@SUM(A1)", " =A1", "\uFF1DA1", "-")) {
            assertThat(CsvCells.text(formula, false)).isEqualTo("'" + formula);
            assertThat(CsvCells.text(formula, true)).isEqualTo(formula);
        }
        for (String harmless : List.of("-1", "+1", "-2.5e-3", "-.5", "a-b", "a=b", "")) {
            assertThat(CsvCells.text(harmless, false)).isEqualTo(harmless);
        }
        assertThat(CsvCells.text("say \"hi\", twice", false)).isEqualTo("\"say \"\"hi\"\", twice\"");
        assertThat(CsvCells.text("a;=A1", false)).isEqualTo("\"a;'=A1\"");
        assertThat(CsvCells.text("two\nlines", false)).isEqualTo("\"two\nlines\"");
    }
}
