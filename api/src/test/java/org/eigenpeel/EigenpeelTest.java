package org.eigenpeel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;
import static org.eigenpeel.KnownRows.assertClose;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

@Timeout(120)
class EigenpeelTest {
    private static final Settings ENDLESS = Settings.builder()
            .matrix(true)
            .components(2)
            .method(Settings.Method.POWER)
            .rounds(Integer.MAX_VALUE)
            .build();
    private final Eigenpeel eigenpeel = Eigenpeel.local();

    @AfterEach
    void stop() {
        eigenpeel.close();
    }

    /** The diagonal matrix with entries 1, 1/2, 1/3 and so on. */
    private static double[][] harmonic(double[][] vectors) {
        return Arrays.stream(vectors)
                .map(x -> IntStream.range(0, x.length)
                        .mapToDouble(j -> x[j] / (j + 1))
                        .toArray())
                .toArray(double[][]::new);
    }

    @Test
    void fitsAnArrayAndLeavesItAsItWas() {
        double[][] rows = KnownRows.rows();
        Model model = eigenpeel.fit(Data.of(rows), Settings.DEFAULTS);

        assertThat(rows).isDeepEqualTo(KnownRows.rows());
        assertThat(model.converged()).isTrue();
        assertThat(model.eigenvalues()).containsExactly(KnownRows.EIGENVALUES, within(1e-10));
        assertThat(model.explainedVarianceRatio().orElseThrow()[0]).isCloseTo(40 / 50.4, within(1e-12));
        assertThat(model.mean()).containsExactly(KnownRows.MEAN, within(1e-12));
        assertClose(model.components(), KnownRows.COMPONENTS);
        assertClose(model.transform(rows), KnownRows.SCORES);
        assertClose(model.inverse(KnownRows.SCORES), rows);
        double[][] whitened = model.toScores(true).apply(rows);
        assertThat(whitened[0][0]).isCloseTo(10 / Math.sqrt(40), within(1e-9));
        assertClose(model.fromScores(true).apply(whitened), rows);
    }

    /** Fits a file, and does something to it once it has been read. */
    private Model fitWhile(Path file, Runnable meddling) throws IOException {
        Files.writeString(file, "x,y\n1,0\n2,0\n3,0\n");
        Listener meddler = new Listener() {
            @Override
            public void round(int round, double fraction, OptionalDouble worstResidual) {
                meddling.run();
            }
        };
        return eigenpeel.start(Data.of(file), Settings.DEFAULTS, meddler).await();
    }

    @Test
    void aFileThatChangesDuringTheFitGivesNoModel(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("rows.csv");
        Path next = Files.writeString(folder.resolve("next.csv"), "x,y\n10,0\n20,0\n30,0\n");

        assertThatThrownBy(() -> fitWhile(file, () -> next.toFile().renameTo(file.toFile())))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("rows.csv changed while the job ran");
        assertThat(fitWhile(file, file.toFile()::delete).eigenvalues()[0]).isCloseTo(1, within(1e-12));
    }

    @Test
    void fitsAnNd4jArrayAndLeavesItsDefaultsAlone() {
        INDArray rows = Nd4j.create(KnownRows.rows()).castTo(DataType.FLOAT).dup('f');
        Model model =
                eigenpeel.fit(Data.of(rows), Settings.builder().variance(0.9).build());

        assertThat(model.eigenvalues()).containsExactly(new double[] {40, 10}, within(1e-10));
        assertThat(rows.toDoubleMatrix()).isDeepEqualTo(KnownRows.rows());
        assertThat(Nd4j.defaultFloatingPointType()).isEqualTo(DataType.FLOAT);
    }

    @Test
    void rowsThatAreKeptAreCentredInACopy() {
        INDArray rows = Nd4j.createFromArray(KnownRows.rows());
        Model model = eigenpeel.fit(
                Data.of(rows),
                Settings.builder().components(2).layout(Settings.Layout.SHARDED).build());

        assertThat(model.eigenvalues()).containsExactly(new double[] {40, 10}, within(1e-10));
        assertThat(rows.toDoubleMatrix()).isDeepEqualTo(KnownRows.rows());
    }

    @Test
    void fitsAnOperator() {
        Model model = eigenpeel.fit(
                Data.operator(200, EigenpeelTest::harmonic),
                Settings.builder().matrix(true).components(3).build());

        assertThat(model.eigenvalues()).containsExactly(new double[] {1, 0.5, 1.0 / 3}, within(1e-12));
        assertThat(model.explainedVarianceRatio()).isEmpty();
    }

    @Test
    void aModelSurvivesTheDiskAndItsCallers(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("rows.csv"), KnownRows.CSV);
        Model model = eigenpeel.fit(
                Data.of(file),
                Settings.builder().truth(Data.of(KnownRows.COMPONENTS)).build());
        model.components()[0][0] = 7;
        model.eigenvalues()[0] = 7;
        model.mean()[0] = 7;
        model.scale()[0] = 7;
        model.save(folder.resolve("model"));
        Model loaded = Model.load(folder.resolve("model"));

        assertThat(loaded.toJson()).isEqualTo(model.toJson());
        assertThat(loaded.columnNames()).containsExactly("x", "y", "z");
        assertThat(loaded.metricE().orElseThrow()).isLessThan(1e-7);
        assertThat(loaded.eigenvalues()).containsExactly(KnownRows.EIGENVALUES, within(1e-10));
        assertClose(loaded.transform(KnownRows.rows()), KnownRows.SCORES);
    }

    @Test
    void faultsOfTheCallerArriveAsInputExceptions(@TempDir Path folder) {
        assertThatThrownBy(() -> Settings.builder().components(0).build())
                .isInstanceOf(InputException.class)
                .hasMessageContaining("not 0");
        assertThatThrownBy(() -> eigenpeel.fit(Data.of(folder.resolve("absent.csv")), Settings.DEFAULTS))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("absent.csv");
        assertThatThrownBy(() ->
                        eigenpeel.fit(Data.of(new double[][] {{1, 2}, {3, Double.NaN}, {4, 1}}), Settings.DEFAULTS))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("row 2", "column 2");
        assertThatThrownBy(() -> eigenpeel.fit(Data.operator(9, EigenpeelTest::harmonic), Settings.DEFAULTS))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("matrix");
        assertThatThrownBy(() -> Model.load(folder)).isInstanceOf(InputException.class);
    }

    @Test
    void anOperatorThatMisbehavesFailsItsFit() {
        Settings matrix = Settings.builder().matrix(true).components(2).build();
        assertThatThrownBy(() -> eigenpeel.fit(
                        Data.operator(9, vectors -> {
                            throw new ArithmeticException("no product today");
                        }),
                        matrix))
                .hasMessageContaining("no product today");
        assertThatThrownBy(() -> eigenpeel.fit(Data.operator(9, vectors -> new double[vectors.length][8]), matrix))
                .isInstanceOf(InputException.class);
    }

    @Test
    void aListenerHearsRoundsUntilTheFitIsCancelled() throws InterruptedException {
        CountDownLatch heard = new CountDownLatch(1);
        Fit fit = eigenpeel.start(Data.operator(50, EigenpeelTest::harmonic), ENDLESS, onRound(heard::countDown));
        heard.await();
        fit.cancel();

        assertThatThrownBy(fit::await).isInstanceOf(CancellationException.class);
        assertThat(eigenpeel.fit(Data.of(KnownRows.rows()), Settings.DEFAULTS).converged())
                .isTrue();
    }

    @Test
    void aListenerThatThrowsEndsTheFit() {
        RuntimeException fault = new ArithmeticException();
        Fit fit = eigenpeel.start(Data.operator(50, EigenpeelTest::harmonic), ENDLESS, onRound(() -> {
            throw fault;
        }));

        assertThatThrownBy(fit::await).cause().isSameAs(fault);
    }

    @Test
    void anInterruptEndsTheWaitAndStaysSet() {
        Fit fit = eigenpeel.start(Data.operator(50, EigenpeelTest::harmonic), ENDLESS, Listener.SILENT);
        Thread.currentThread().interrupt();

        assertThatThrownBy(fit::await).isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();
    }

    @Test
    void closingCancelsWhatRunsAndLeavesNoThread() throws InterruptedException {
        // ND4J starts a few threads for the whole process, the first time anyone uses it.
        eigenpeel.fit(Data.of(KnownRows.rows()), Settings.DEFAULTS);
        eigenpeel.close();
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        Eigenpeel own = Eigenpeel.local(1L << 30, 2);
        own.fit(Data.of(KnownRows.rows()), Settings.builder().groups(2).build());
        CountDownLatch heard = new CountDownLatch(1);
        Fit running = own.start(Data.operator(50, EigenpeelTest::harmonic), ENDLESS, onRound(heard::countDown));
        heard.await();
        own.close();

        assertThatThrownBy(running::await).isInstanceOf(CancellationException.class);
        await().untilAsserted(() -> assertThat(Thread.getAllStackTraces().keySet())
                .filteredOn(
                        thread -> !before.contains(thread) && !thread.getName().startsWith("awaitility"))
                .isEmpty());
        assertThatThrownBy(() -> own.fit(Data.of(KnownRows.rows()), Settings.DEFAULTS))
                .hasMessageContaining("closed");
    }

    @Test
    void everyInternalChoiceHasItsPublicName() {
        assertSameNames(Settings.Method.values(), org.eigenpeel.solver.settings.Method.values());
        assertSameNames(Settings.Schedule.values(), org.eigenpeel.solver.settings.Schedule.values());
        assertSameNames(Settings.Layout.values(), org.eigenpeel.solver.settings.Layout.values());
        assertSameNames(Settings.Which.values(), org.eigenpeel.solver.settings.Which.values());
        assertSameNames(ReadSettings.Missing.values(), org.eigenpeel.solver.settings.Missing.values());
    }

    private static void assertSameNames(Enum<?>[] published, Enum<?>[] internal) {
        assertThat(Arrays.toString(published)).isEqualTo(Arrays.toString(internal));
    }

    private static Listener onRound(Runnable action) {
        return new Listener() {
            @Override
            public void round(int round, double fraction, OptionalDouble worstResidual) {
                action.run();
            }
        };
    }
}
