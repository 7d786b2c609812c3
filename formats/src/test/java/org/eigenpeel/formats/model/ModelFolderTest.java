package org.eigenpeel.formats.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.result.Solution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ModelFolderTest {
    @TempDir
    Path temp;

    @Test
    void everythingSurvivesTheRoundTrip() throws IOException {
        for (Solution solution : List.of(Models.full(1), Models.bare(40_000))) {
            ModelFolder.write(temp.resolve("new/model"), solution, null);
            Models.assertHolds(temp.resolve("new/model"), solution);
        }
        assertThat(Models.names(temp.resolve("new"))).containsExactly("model");
    }

    /** The folder is as the first release wrote it. Never write it again: add another for another version. */
    @Test
    void opensVersion1() throws URISyntaxException {
        Models.assertHolds(Path.of(getClass().getResource("version-1").toURI()), Models.full(1));
    }

    @Test
    void jsonIsStrictAndHasThePromisedFields() throws IOException {
        JsonNode full = new ObjectMapper().readTree(ModelJson.render(Models.full(1)));
        assertThat(full.fieldNames())
                .toIterable()
                .contains("format_version rows columns column_names method converged rounds eigenvalues".split(" "))
                .contains("residuals metric_m metric_e groups nodes bytes_sent seconds options".split(" "));
        assertThat(full.get("explained_variance_ratio")).hasToString("[0.5,0.25]");
        assertThat(full.get("method").asText()).isEqualTo("eigengame-mu");
        assertThat(full.get("seconds")).hasToString("{\"read\":0.5,\"solve\":1.5,\"total\":1.0}");
        assertThat(full.get("estimate").asBoolean()).isFalse();

        JsonNode bare = new ObjectMapper().readTree(ModelJson.render(Models.bare(3)));
        assertThat(List.of("explained_variance_ratio", "residuals", "metric_m", "metric_e", "column_names"))
                .allMatch(name -> bare.get(name).isNull());
        assertThat(bare.get("estimate").asBoolean()).isTrue();
    }

    @Test
    void historyStartsWithTheCommonColumns() throws IOException {
        ModelFolder.write(temp, Models.full(7), null);
        assertThat(Files.readAllLines(temp.resolve("history.csv")))
                .containsExactly(
                        "round,seconds,products,worst_residual,metric_m,metric_e,residual_1,residual_2",
                        "1,0.25,4,7.0,3.5,0.5,7.0,",
                        "2,0.5,5000000000,0.125,5.0,,1.0E-300,0.125");
    }

    @Test
    void loadingsAreNamedAndGoWithTheModelThatHadNames() throws IOException {
        ModelFolder.write(temp, Models.full(0), null);
        assertThat(Files.readAllLines(temp.resolve("loadings.csv")))
                .containsExactly(
                        "column,PC1,PC2",
                        "\"a \"\"b\"\"\",1.0,0.0",
                        "größe,0.0,0.0",
                        "</script>,0.0,0.6",
                        "'=1+1,0.0,0.8");
        ModelFolder.write(temp, Models.full(1), null, true);
        assertThat(Files.readAllLines(temp.resolve("loadings.csv"))).endsWith("=1+1,0.0,0.8");
        ModelFolder.write(temp, Models.bare(3), null);
        assertThat(Models.names(temp)).isEqualTo(ModelFolder.REQUIRED);
    }

    @Test
    void loadingsOfEverySizeKeepFifteenDecimalsAndNineDigits() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        Solution model = Models.full(1);
        double[] values = model.components()[0];
        for (int power = 0; power < 80; power++) {
            int exponent = -power;
            Arrays.setAll(values, j -> Math.scalb(random.nextDouble(-1, 1), exponent));
            LoadingsCsv.write(temp.resolve("loadings.csv"), model, false);
            List<String> lines = Files.readAllLines(temp.resolve("loadings.csv"));
            for (int j = 0; j < values.length; j++) {
                assertThat(Double.parseDouble(lines.get(j + 1).split(",")[1]))
                        .isCloseTo(values[j], within(Math.min(1e-15, 1e-9 * Math.abs(values[j]))));
            }
        }
    }

    @Test
    void replacingKeepsTheFolderItselfAndNoOldFile() throws IOException {
        ModelFolder.write(temp, Models.full(1), () -> new byte[1]);
        Object identity = Files.readAttributes(temp, BasicFileAttributes.class).fileKey();
        ModelFolder.write(temp.resolve("."), Models.full(2), null);
        Models.assertHolds(temp, Models.full(2));
        assertThat(Models.names(temp)).isEqualTo(Models.FILES);
        assertThat(Files.readAttributes(temp, BasicFileAttributes.class).fileKey())
                .isEqualTo(identity);
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void writesThroughALinkWhetherOrNotItsTargetExists() throws IOException {
        Path link = Files.createSymbolicLink(temp.resolve("link"), Path.of("real"));
        for (int mark = 1; mark <= 2; mark++) {
            ModelFolder.write(link, Models.full(mark), null);
            Models.assertHolds(temp.resolve("real"), Models.full(mark));
        }
        assertThat(link).isSymbolicLink();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7})
    void aCrashAfterAnyRenameLeavesTheNewModelWhole(int moved) throws IOException {
        Path folder = temp.resolve("model");
        ModelFolder.write(folder, Models.full(1), () -> new byte[1]);
        ModelFolder.write(temp.resolve("draft"), Models.full(2), () -> new byte[1]);
        Path next = Files.move(temp.resolve("draft"), folder.resolve(Replacement.NEXT));
        for (String name : ModelFolder.FILES.subList(0, moved)) {
            Files.deleteIfExists(folder.resolve("model.json"));
            Files.move(next.resolve(name), folder.resolve(name), StandardCopyOption.REPLACE_EXISTING);
        }
        Models.assertHolds(folder, Models.full(2));

        ModelFolder.write(folder, Models.full(3), null);
        Models.assertHolds(folder, Models.full(3));
        assertThat(Models.names(folder)).isEqualTo(Models.FILES);
    }

    @Test
    void aCrashBeforeTheRenameLeavesTheOldModelAndLitterThatTheNextWriteRemoves() throws IOException {
        ModelFolder.write(temp, Models.full(1), null);
        Files.writeString(
                Files.createDirectory(temp.resolve(Draft.PREFIX + "1")).resolve("components.npy"), "half");
        Models.assertHolds(temp, Models.full(1));
        ModelFolder.write(temp, Models.full(2), null);
        assertThat(Models.names(temp)).isEqualTo(Models.FILES);
    }

    @Test
    void aResultWithNaNReplacesNothing() throws IOException {
        ModelFolder.write(temp, Models.full(1), null);
        Solution broken = Models.full(2);
        broken.components()[1][0] = Double.NaN;
        assertThatThrownBy(() -> ModelFolder.write(temp, broken, null)).hasMessageContaining("NaN");
        Models.assertHolds(temp, Models.full(1));
        assertThat(Models.names(temp)).isEqualTo(Models.FILES);
    }

    @ParameterizedTest
    @ValueSource(strings = {"thesis.tex", "report.html", "model.json", "mean.npy"})
    void refusesAFolderWithSomeoneElsesFile(String name) throws IOException {
        Path theirs = Files.writeString(temp.resolve(name), "{\"layers\": 3}");
        assertThatThrownBy(() -> ModelFolder.write(temp, Models.full(1), () -> new byte[1]))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(name);
        assertThat(theirs).hasContent("{\"layers\": 3}");
        assertThat(Models.names(temp)).containsExactly(name);
    }

    @Test
    void refusesArraysWithImpossibleValues() throws IOException {
        ModelFolder.write(temp, Models.full(1), null);
        NpyWriter.write(temp.resolve("scale.npy"), new double[] {1, 0, 1, 1});
        assertThatThrownBy(() -> ModelFolder.read(temp)).hasMessageContaining("not positive");
        NpyWriter.write(temp.resolve("scale.npy"), new double[] {1, Double.NaN, 1, 1});
        assertThatThrownBy(() -> ModelFolder.read(temp)).hasMessageContaining("scale.npy holds NaN");
        NpyWriter.write(temp.resolve("components.npy"), new double[][] {{1, 0, 0, 0}, {0, 2, 0, 0}});
        assertThatThrownBy(() -> ModelFolder.read(temp)).hasMessageContaining("row 2 of components.npy");
    }

    @Test
    void checkingChangesNothingAndFindsAFileInTheWay() throws IOException {
        ModelFolder.checkWritable(temp.resolve("a/b"));
        assertThat(temp).isEmptyDirectory();
        Path file = Files.writeString(temp.resolve("file"), "");
        for (Path place : List.of(file, file.resolve("model"))) {
            assertThatThrownBy(() -> ModelFolder.checkWritable(place))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("is a file");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "format_version": 1       | "format_version": 2        | upgrade Eigenpeel
            "columns": 4              | "columns": 2000000000      | components.npy is not
            "eigenvalues": [4.0, 2.0] | "eigenvalues": [4.0]       | shape (1, 4)
            "eigenvalues": [4.0, 2.0] | "eigenvalues": [4.0, null] | not a number
            "eigenvalues": [4.0, 2.0] | "eigenvalues": [4.0, NaN]  | not valid JSON
            "column_names": [         | "column_names": ["more",   | 5 column_names
            "image_shape": [2, 2]     | "image_shape": [2, 3]      | image_shape
            "nodes": 3                | "nodes": "three"           | nodes
            "local_steps": 5          | "local_steps": 0           | --local-steps
            "schedule": "async"       | "schedule": "lazy"         | lazy
            """)
    void refusesJsonThatIsNewerOrInconsistent(String original, String edited, String message) throws IOException {
        ModelFolder.write(temp, Models.full(1), null);
        Path json = temp.resolve("model.json");
        Files.writeString(json, Files.readString(json).replace(original, edited));
        assertThatThrownBy(() -> ModelFolder.read(temp))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(temp.toString(), message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"model.json", "components.npy", "mean.npy", "scale.npy", "history.csv"})
    void namesAFileThatIsCutShortOrMissing(String name) throws IOException {
        ModelFolder.write(temp, Models.full(1), null);
        byte[] whole = Files.readAllBytes(temp.resolve(name));
        for (int length : new int[] {0, 20, whole.length - 2}) {
            Files.write(temp.resolve(name), Arrays.copyOf(whole, length));
            assertThatThrownBy(() -> ModelFolder.read(temp))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining(name);
        }
        ModelFolder.checkWritable(temp);
        Files.delete(temp.resolve(name));
        assertThatThrownBy(() -> ModelFolder.read(temp))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(name);
    }
}
