package org.eigenpeel.scores;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.eigenpeel.formats.model.Destination;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.settings.Missing;
import org.eigenpeel.solver.settings.ReadOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TransformTest {
    @TempDir
    Path temp;

    private final Handmade model = new Handmade(new double[] {4, 0.25}, new double[][] {{0, 1, 0}, {0, 0, 1}});
    private final List<String> notices = new ArrayList<>();

    TransformTest() {
        model.names = List.of("a", "b", "c");
        model.mean = new double[] {10, 20, 30};
    }

    private String run(String name, String content, Missing missing, boolean inverse) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        new Transform(model.build(), false, inverse, 2)
                .run(
                        List.of(Files.writeString(temp.resolve(name), content).toString()),
                        ReadOptions.builder().missing(missing).build(),
                        Destination.of("-", out),
                        notices::add);
        return out.toString(StandardCharsets.UTF_8);
    }

    private String scores(String csv) throws IOException {
        return run("in.csv", csv, Missing.ERROR, false);
    }

    @Test
    void matchesOneRowByNameAndCarriesTheOtherColumns() throws IOException {
        assertThat(scores("id,C,=kind,a,b\n-7,33,@home,11,22\n")).isEqualTo("id,'=kind,PC1,PC2\n-7,'@home,2.0,3.0\n");
        assertThat(notices).isEmpty();
    }

    @Test
    void listsEveryMissingColumn() {
        assertThatThrownBy(() -> scores("b,x,y\n1,2,3\n"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("'a', 'c'");
    }

    @Test
    void aStrayWordInANeededColumnIsNamedWithItsLine() {
        assertThatThrownBy(() -> scores("a,b,c\n1,2,3\n1,oops,3\n1,2,3\n")).hasMessageContainingAll("line 3", "oops");
    }

    @Test
    void goesByPositionWhenEitherSideHasNoNamesAndSaysSo() throws IOException {
        assertThat(scores("11,22,33\n")).isEqualTo("PC1,PC2\n2.0,3.0\n");
        assertThatThrownBy(() -> scores("11,22\n")).hasMessageContainingAll("2 numeric", "has 3");
        model.names = List.of();
        assertThat(scores("z,y,x\n11,22,33\n")).isEqualTo("PC1,PC2\n2.0,3.0\n");
        assertThat(notices).filteredOn(notice -> notice.contains("by position")).hasSize(2);
    }

    @Test
    void missingCellsAreRefusedDroppedOrGivenTheTrainingMean() throws IOException {
        String csv = "id,a,b,c\nx,11,NA,33\ny,11,25,36\n";
        assertThatThrownBy(() -> scores(csv)).hasMessageContainingAll("line 2", "'b'", "--missing");
        assertThat(run("in.csv", csv, Missing.DROP, false)).isEqualTo("id,PC1,PC2\ny,5.0,6.0\n");
        assertThat(run("in.csv", csv, Missing.MEAN, false)).isEqualTo("id,PC1,PC2\nx,0.0,3.0\ny,5.0,6.0\n");
        assertThat(String.join("\n", notices)).contains("Left out 1 row ", "Filled 1 missing cell ");
        assertThat(run("in.csv", "a,b,c\n11,,33\n", Missing.MEAN, false)).isEqualTo("PC1,PC2\n0.0,3.0\n");

        model.settings.center(false);
        assertThatThrownBy(() -> run("in.csv", csv, Missing.MEAN, false))
                .hasMessageContainingAll("line 2", "no training mean");
    }

    @Test
    void aGapInAColumnOfNoWeightDropsItsRowUnlessTheColumnIsEmpty() throws IOException {
        model.mean[0] = 0;
        assertThat(run("in.csv", "a,b,c\nNA,21,33\n0,25,36\n", Missing.DROP, false))
                .isEqualTo("PC1,PC2\n5.0,6.0\n");
        assertThat(run("in.csv", "a,b,c\nNA,21,33\nNA,25,36\nNA,22,NA\n", Missing.DROP, false))
                .isEqualTo("PC1,PC2\n1.0,3.0\n5.0,6.0\n");
    }

    @Test
    void aHeaderOfNumbersIsNoRowWhenItWasNoneInTraining() throws IOException {
        model.names = List.of("450", "410", "475");
        model.reading.header(true);
        assertThat(scores("475,450,410\n33,11,22\n")).isEqualTo("PC1,PC2\n2.0,3.0\n");
        assertThat(scores("11,22,33\n11,22,34\n")).isEqualTo("PC1,PC2\n2.0,3.0\n2.0,4.0\n");
    }

    @Test
    void columnsThatTrainingChoseByNumberAreChosenAgain() throws IOException {
        model.names = List.of();
        model.reading.label("1");
        assertThat(scores("7,11,22,33\n")).endsWith(",PC1,PC2\n7,2.0,3.0\n");
        assertThat(scores("11,22,33\n")).isEqualTo("PC1,PC2\n2.0,3.0\n");
    }

    @Test
    void mapsScoresBackWithTheirLabels() throws IOException {
        assertThat(run("in.csv", "id,PC2,PC1\n7,3,2\n", Missing.ERROR, true)).isEqualTo("id,a,b,c\n7,10.0,22.0,33.0\n");
    }

    @Test
    void aLibsvmRowTakesItsWidthAndFirstIndexFromTheModel() throws IOException {
        model.names = List.of();
        model.reading.firstIndex(0);
        assertThat(run("in.libsvm", "-1 1:22\n", Missing.ERROR, false)).endsWith("PC1,PC2\n-1,2.0,-30.0\n");
    }

    /** Made dense, the one block of this file would take 160 GB. */
    @Test
    void sparseRowsStaySparse() throws IOException {
        double[] axis = new double[1_000_000];
        axis[999_999] = 1;
        Handmade wide = new Handmade(new double[] {1}, new double[][] {axis});
        Path input = Files.writeString(temp.resolve("wide.libsvm"), "1 1:5 1000000:2\n".repeat(20_000));
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        new Transform(wide.build(), false, false, 2)
                .run(List.of(input.toString()), ReadOptions.DEFAULTS, Destination.of("-", out), notices::add);
        assertThat(out.toString(StandardCharsets.UTF_8)).endsWith(",PC1\n" + "1,2.0\n".repeat(20_000));
    }

    @Test
    void neitherTheInputNorAnEarlierOutputIsLost() throws IOException {
        Path input = Files.writeString(temp.resolve("in.csv"), "a,b,c\n" + "1,2,3\n".repeat(3000) + "1,2\n");
        Path earlier = Files.writeString(temp.resolve("out.csv"), "earlier");
        Transform transform = new Transform(model.build(), false, false, 2);
        List<String> inputs = List.of(input.toString());
        assertThatThrownBy(() -> transform.run(
                        inputs, ReadOptions.DEFAULTS, Destination.file(temp.resolve("./in.csv")), notices::add))
                .hasMessageContaining("is the input");
        assertThatThrownBy(() -> transform.run(inputs, ReadOptions.DEFAULTS, Destination.file(earlier), notices::add))
                .hasMessageContaining("line 3002");
        assertThat(earlier).hasContent("earlier");
        assertThat(temp.toFile().list()).containsExactlyInAnyOrder("in.csv", "out.csv");
    }
}
