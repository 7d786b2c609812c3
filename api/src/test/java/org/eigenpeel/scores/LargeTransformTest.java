package org.eigenpeel.scores;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eigenpeel.formats.model.Destination;
import org.eigenpeel.formats.model.NpyWriter;
import org.eigenpeel.solver.settings.Missing;
import org.eigenpeel.solver.settings.ReadOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Inputs of many batches, which several lanes map at once. */
class LargeTransformTest {
    private static final int LINES = 60_000;

    @TempDir
    Path temp;

    private final Random random = new Random(5);
    private final List<String> notices = new ArrayList<>();

    private Path run(Handmade model, boolean inverse, int threads, Path input, String output) {
        ReadOptions options = ReadOptions.builder().missing(Missing.MEAN).build();
        new Transform(model.build(), false, inverse, threads)
                .run(List.of(input.toString()), options, Destination.file(temp.resolve(output)), notices::add);
        return temp.resolve(output);
    }

    private double[][] gaussian(int rows, int columns) {
        double[][] cells = new double[rows][columns];
        Arrays.stream(cells).forEach(row -> Arrays.setAll(row, j -> random.nextGaussian()));
        return cells;
    }

    private Handmade model(double[][] components) {
        Handmade model = new Handmade(new double[components.length], components);
        model.mean = random.doubles(components[0].length, 1e9, 2e9).toArray();
        model.scale = random.doubles(components[0].length, 0.5, 2).toArray();
        return model;
    }

    private Path npy(double[][] rows) throws IOException {
        NpyWriter.write(temp.resolve("in.npy"), rows);
        return temp.resolve("in.npy");
    }

    private static DoubleBuffer cellsOf(Path npy) throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(npy));
        return bytes.position(128).slice().order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
    }

    @ParameterizedTest
    @CsvSource({"150, 30011, 16", "9001, 300, 40", "40000, 7, 2", "3000, 601, 600"})
    void scoresAreThoseOfTheFormulaOnAnyNumberOfThreads(int rows, int columns, int count) throws IOException {
        double[][] components = gaussian(count, columns);
        Handmade model = model(components);
        double[][] cells = gaussian(rows, columns);
        for (double[] row : cells) {
            Arrays.setAll(row, j -> row[j] + model.mean[j]);
            row[random.nextInt(columns)] = Double.NaN;
        }
        Path scores = run(model, false, 3, npy(cells), "three.npy");

        DoubleBuffer found = cellsOf(scores);
        double worst = 0;
        for (double[] row : cells) {
            Arrays.setAll(row, j -> Double.isNaN(row[j]) ? 0 : (row[j] - model.mean[j]) / model.scale[j]);
            for (double[] component : components) {
                double score = 0;
                for (int j = 0; j < columns; j++) {
                    score += row[j] * component[j];
                }
                worst = Math.max(worst, Math.abs(found.get() - score));
            }
        }
        assertThat(worst).isLessThan(1e-10);
        assertThat(found.remaining()).isZero();
        assertThat(notices).anyMatch(notice -> notice.replace(",", "").contains("Filled " + rows + " missing"));
        assertThat(run(model, false, 1, temp.resolve("in.npy"), "one.npy")).hasSameBinaryContentAs(scores);
    }

    @Test
    void aBlockOfScoresThatFillsSeveralBatchesIsMappedBack() throws IOException {
        double[][] components = gaussian(8, 2500);
        Handmade model = model(components);
        double[][] scores = gaussian(3500, 8);

        DoubleBuffer found = cellsOf(run(model, true, 3, npy(scores), "rows.npy"));
        double worst = 0;
        for (double[] score : scores) {
            for (int j = 0; j < model.mean.length; j++) {
                double cell = 0;
                for (int k = 0; k < score.length; k++) {
                    cell += score[k] * components[k][j];
                }
                worst = Math.max(worst, Math.abs(found.get() - model.mean[j] - cell * model.scale[j]));
            }
        }
        assertThat(worst).isLessThan(1e-6);
        assertThat(found.remaining()).isZero();
    }

    private Handmade sumOfTwo() {
        Handmade model = new Handmade(new double[] {1}, new double[][] {{1, 1}});
        model.names = List.of("a", "b");
        return model;
    }

    private Path csv(IntFunction<String> line) throws IOException {
        return Files.writeString(
                temp.resolve("in.csv"),
                IntStream.range(0, LINES).mapToObj(line).collect(Collectors.joining("\n", "id,a,b\n", "\n")));
    }

    @Test
    void eachRowKeepsItsLabelAndItsPlace() throws IOException {
        Path scores = run(sumOfTwo(), false, 3, csv(i -> "r" + i + "," + i + ",0.5"), "out.csv");
        assertThat(Files.readString(scores))
                .isEqualTo(IntStream.range(0, LINES)
                        .mapToObj(i -> "r" + i + "," + i + ".5")
                        .collect(Collectors.joining("\n", "id,PC1\n", "\n")));
    }

    @Test
    void aRowThatCannotBeMappedIsNamedThoughTheReaderHasMovedOn() throws IOException {
        Path huge = csv(i -> i == 20_000 || i == 40_000 ? "r,1e308,1e308" : "r," + i + ",1");
        assertThatThrownBy(() -> run(sumOfTwo(), false, 3, huge, "out.csv"))
                .hasMessageContainingAll("line 20002", "too large");

        Handmade uncentred = sumOfTwo();
        uncentred.settings.center(false);
        Path gap = csv(i -> i == 35_000 ? "r,NA,1" : "r," + i + ",1");
        assertThatThrownBy(() -> run(uncentred, false, 3, gap, "out.csv"))
                .hasMessageContainingAll("line 35002", "no training mean");
        assertThat(temp.toFile().list()).containsExactly("in.csv");
    }
}
