package org.eigenpeel.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.eigenpeel.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResultTableTest {
    @TempDir
    Path temp;

    @Test
    void numbersAreSpelledAsTheJdkSpellsThem() {
        SplittableRandom random = new SplittableRandom(1);
        DoubleStream edges = DoubleStream.of(
                0,
                1,
                0.25,
                1e-4,
                9.99999999999999e-5,
                999_999_999_999.9,
                1e12,
                0.0000005,
                9.95,
                1e-300,
                1e300,
                Double.NaN);
        DoubleStream any = DoubleStream.generate(() -> random.nextDouble() * Math.pow(10, random.nextInt(-20, 16)))
                .limit(3000);
        DoubleStream.concat(edges, any).forEach(value -> {
            assertThat(Decimals.general(-value, 12)).isEqualTo(String.format(Locale.ROOT, "%.12g", -value + 0.0));
            assertThat(Decimals.fixed(value, 6)).isEqualTo(String.format(Locale.ROOT, "%.6f", value));
            assertThat(Decimals.scientific(value, 1)).isEqualTo(String.format(Locale.ROOT, "%.1e", value));
        });
    }

    /** The rows lie on a line along (−0.6, 0.8). */
    private Path rows() throws IOException {
        return Files.writeString(temp.resolve("rows.csv"), "type,a\u001bb,-log p\n+/+,3,-4\n+/-,-3,4\n-/-,6,-8\n");
    }

    @Test
    void onlyATerminalIsShownTheStrongestLoadings() throws IOException {
        assertThat(Run.of("fit", rows(), "-k", 1, "--out", temp.resolve("model"))
                        .succeeded()
                        .out())
                .doesNotContain("loadings");
        Model model = Model.load(temp.resolve("model"));
        assertThat(ResultTable.strongestLoadings(model, 80)).endsWith("  PC1  +0.80 -log p  -0.60 a b");
        assertThat(ResultTable.strongestLoadings(model, 25)).endsWith("  PC1  +0.80 -log p");
    }

    @Test
    void labelsAreGuardedFromSpreadsheetsUnlessAskedForVerbatim() throws IOException {
        Path model = temp.resolve("model");
        Path scores = temp.resolve("scores.csv");
        for (String guard : List.of("'", "")) {
            List<String> option = guard.isEmpty() ? List.of("--verbatim") : List.of();
            Run.of("fit", rows(), "-k", 1, "--out", model, "--scores", scores, option)
                    .succeeded();
            assertThat(scores).content().contains("\n" + guard + "+/+,");
            assertThat(model.resolve("loadings.csv")).content().contains("\n" + guard + "-log p,0.");
            Files.delete(scores);
            Run.of("transform", model, rows(), "--out", scores, option).succeeded();
            assertThat(scores).content().contains("\n" + guard + "-/-,");
        }
    }
}
