package org.eigenpeel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A model scores new rows as it read its own. The expected scores are (x − mean)·v, from the model's arrays. */
class ScoresOfTablesTest {
    private static final String GENES = "gene,s1,s2,s3\nTP53,1,2,4\nEGFR,5,3,9\nMYC,2,8,1\nKRAS,7,7,3\n";

    @TempDir
    Path folder;

    private Data data(String text, ReadSettings.Builder reading) throws IOException {
        return Data.of(Files.writeString(Files.createTempFile(folder, "rows", ".csv"), text))
                .with(reading.build());
    }

    /** Saved and loaded again, so that only what the folder holds can be remembered. */
    private Model fit(Data data) {
        Path saved = folder.resolve("model");
        try (Eigenpeel local = Eigenpeel.local()) {
            local.fit(data, Settings.builder().components(1).build()).save(saved);
        }
        return Model.load(saved);
    }

    private void assertScores(Model model, Data data, List<String> labels, double[]... rows) throws IOException {
        Path file = folder.resolve("scores.csv");
        model.toScores(false).write(data, file, Listener.SILENT);
        List<String> lines = Files.readAllLines(file);
        assertThat(lines).hasSize(rows.length + 1);
        for (int i = 0; i < rows.length; i++) {
            double score = 0;
            for (int j = 0; j < rows[i].length; j++) {
                score += (rows[i][j] - model.mean()[j]) * model.components()[0][j];
            }
            String line = lines.get(i + 1);
            assertThat(line).startsWith(labels.get(i));
            assertThat(Double.parseDouble(line.substring(labels.get(i).length())))
                    .isCloseTo(score, within(1e-9));
        }
    }

    @Test
    void transposedFeaturesAreMatchedByNameAndSamplesKeepTheirs() throws IOException {
        Model model = fit(data(GENES, ReadSettings.builder().transpose(true)));
        String shuffled = "gene,t1,t2\nKRAS,7,1\nother,NA,0\nMYC,2,2\nTP53,1,3\nEGFR,5,4\n";
        for (boolean told : new boolean[] {true, false}) {
            assertScores(
                    model,
                    data(shuffled, ReadSettings.builder().transpose(told)),
                    List.of("t1,", "t2,"),
                    new double[] {1, 5, 2, 7},
                    new double[] {3, 4, 2, 1});
        }
        assertThatThrownBy(() -> assertScores(
                        model,
                        data("gene,t1\nMYC,1\nx,2\n", ReadSettings.builder().transpose(true)),
                        List.of()))
                .hasMessageContainingAll("lacks 3", "'TP53'");
    }

    @Test
    void headerLinesAndSpellingsOfMissingAreRemembered() throws IOException {
        Model model = fit(data(
                "len,n\nmm,1\n1,2\n4,-999\n2,7\n5,1\n",
                ReadSettings.builder()
                        .headerRows(2)
                        .missingValues(List.of("-999"))
                        .missing(ReadSettings.Missing.DROP)));
        assertScores(
                model,
                data("len,n\nmm,1\n3,4\n-999,1\n", ReadSettings.builder().missing(ReadSettings.Missing.DROP)),
                List.of(""),
                new double[] {3, 4});
        assertThatThrownBy(() -> assertScores(model, data("len,n\n3,4\n5,6\n", ReadSettings.builder()), List.of()))
                .hasMessageContaining("lacks");
    }

    @Test
    void rowsOfWeightZeroAreScoredToo() throws IOException {
        Data weighted = data(
                "n,w,x,y\na,2,1,5\nb,0,9,6\nc,1,3,7\nd,1,4,2\n",
                ReadSettings.builder().weights("w"));
        Model model = fit(weighted);
        assertScores(
                model, weighted, List.of("a,2,", "b,0,", "c,1,", "d,1,"), new double[][] {{1, 5}, {9, 6}, {3, 7}, {4, 2}
                });
        assertScores(model, data("y,x\n1,2\n", ReadSettings.builder()), List.of(""), new double[] {2, 1});
    }

    @Test
    void onlyTheColumnsThatTheFitFoundEmptyMayBeEmpty() throws IOException {
        Model model = fit(Data.of(new double[][] {{1, Double.NaN, 5}, {4, Double.NaN, 2}, {3, Double.NaN, 9}}));
        Path labels = Files.writeString(folder.resolve("labels.txt"), "sea\n");
        assertScores(
                model,
                Data.of(new double[][] {{2, Double.NaN, 1}})
                        .with(ReadSettings.builder().labels(labels).build()),
                List.of("sea,"),
                new double[] {2, 0, 1});
        assertThatThrownBy(() -> assertScores(model, Data.of(new double[][] {{Double.NaN, Double.NaN, 1}}), List.of()))
                .hasMessageContaining("column 1");
    }

    @Test
    void aGapInTheColumnOfAWeakComponentIsRefused() throws IOException {
        Data rows = data("a,b\n10000,0\n-10000,0\n0,1\n0,-1\n", ReadSettings.builder());
        Data gap = data("a,b\n1,2\n5,NA\n", ReadSettings.builder());
        try (Eigenpeel local = Eigenpeel.local()) {
            Model model = local.fit(rows, Settings.builder().components(2).build());
            assertThatThrownBy(() -> model.toScores(false).write(gap, folder.resolve("scores.csv"), Listener.SILENT))
                    .hasMessageContainingAll("line 3", "--missing");
        }
    }
}
