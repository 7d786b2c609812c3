package org.eigenpeel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.eigenpeel.Model;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Public data sets against LAPACK's eigenvalues, which are given to nine digits. */
@Timeout(300)
class RealDataTest {
    private static Path sample(String name) {
        Path file = Run.ROOT.resolve("../shared/data").resolve(name);
        assumeTrue(Files.exists(file), "the sample data is absent");
        return file;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            csv/iris.csv       |                            | 150  | 4.22824171 0.242670748 0.0782095 0.023835093
            csv/USArrests.csv  | --scale                    | 50   | 2.48024158 0.989765153 0.356563181 0.173430088
            csv/penguins.csv   | --scale --missing drop     | 342  | 2.75375512 0.772516754 0.365235906 0.108492216
            csv/mpg.csv        | --scale --missing mean     | 398  | 4.99948369 0.865774405 0.728830702 0.187064735
            libsvm/heart_scale |                            | 270  | 1.64717373 1.02154471 0.794289859 0.586360053
            mtx/west0067.mtx   |                            | 67   | 0.249838159 0.230028815 0.196138354 0.151575917
            mtx/karate.mtx     | --matrix                   | 34   | 6.72569773 4.97707423 2.9165067 2.30908767
            mtx/karate.mtx     | --matrix --which magnitude | 34   | 6.72569773 4.97707423 -4.48722919 -3.44793486
            mtx/bcsstk13.mtx   | --matrix                   | 2003 | 3.11481197e12 3.08818588e12 2.28490601e12 2.1513035e12
            """)
    void leadingEigenvaluesMatch(String file, @Nullable String options, int rows, String eigenvalues) {
        Run run = Run.of("fit", sample(file), Run.split(options)).succeeded();

        assertThat(run.out()).contains(rows + " rows");
        List<String> expected = Run.split(eigenvalues);
        for (int k = 0; k < expected.size(); k++) {
            assertThat(run.column("eigenvalue")[k])
                    .isCloseTo(Double.parseDouble(expected.get(k)), withinPercentage(1e-6));
        }
    }

    @Test
    void theFirstComponentOfIrisMatches(@TempDir Path model) {
        Run.of("fit", sample("csv/iris.csv"), "--label", "species", "--out", model)
                .succeeded();

        assertThat(Model.load(model).components()[0])
                .containsExactly(new double[] {0.361387, -0.084523, 0.856671, 0.358289}, within(1e-6));
    }

    @Test
    void anAsymmetricMatrixIsRefused() {
        Run.of("fit", sample("mtx/west0067.mtx"), "--matrix").refused("symmetric");
    }

    @Tag("system")
    @ParameterizedTest
    @CsvSource({"1, 14", "3, 22"})
    void fashionMnistMatches(int groups, int mostRounds, @TempDir Path folder) {
        Run.of(
                        "fit",
                        "/usr/share/datasets/fashion-mnist/train-images-idx3-ubyte.gz",
                        "-k",
                        30,
                        "--groups",
                        groups,
                        "--out",
                        folder)
                .succeeded();
        Model model = Model.load(folder);
        double[] eigenvalues = model.eigenvalues();

        assertThat(eigenvalues[0]).isCloseTo(1288132.61388967, withinPercentage(1e-8));
        assertThat(eigenvalues[1]).isCloseTo(787596.4855031, withinPercentage(1e-8));
        assertThat(eigenvalues[2]).isCloseTo(267002.83381353, withinPercentage(1e-8));
        assertThat(eigenvalues[29]).isCloseTo(13009.1044291, withinPercentage(1e-8));
        assertThat(eigenvalues[0] / model.explainedVarianceRatio().orElseThrow()[0])
                .isCloseTo(4435836.30177, withinPercentage(1e-8));
        assertThat(model.rounds()).isLessThanOrEqualTo(mostRounds);
    }
}
