package org.eigenpeel.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.eigenpeel.KnownRows;
import org.eigenpeel.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@EnabledOnOs(OS.LINUX)
@Timeout(300)
class InterruptIT {
    /** A build that runs in the background hands its children an ignored SIGINT, which no terminal would. */
    private static final List<Object> LAUNCHER = List.of("env", "--default-signal=INT", Child.LAUNCHER);

    @TempDir
    private Path folder;

    @Test
    void ctrlCLeavesAnEarlierModelAsItWas() throws Exception {
        Path rows = Files.writeString(folder.resolve("rows.csv"), KnownRows.CSV);
        Path model = folder.resolve("model");
        Run.of("fit", rows, "--out", model).succeeded();
        String earlier = Model.load(model).toJson();
        String[] files = model.toFile().list();

        try (Child fit = new Child(
                folder,
                Map.of(),
                LAUNCHER,
                "fit",
                rows,
                "--method",
                "power",
                "--rounds",
                Integer.MAX_VALUE,
                "--out",
                model)) {
            fit.awaitNotice("covariance");
            fit.signal("INT");
            Run run = fit.finish();

            assertThat(run.status()).isEqualTo(130);
            assertThat(run.out()).isEmpty();
            assertThat(run.err()).doesNotContain("Exception");
        }
        assertThat(Model.load(model).toJson()).isEqualTo(earlier);
        assertThat(model.toFile().list()).containsExactlyInAnyOrder(files);
    }

    /** LAPACK takes far longer over this matrix than the test waits, in one call. */
    @ParameterizedTest
    @CsvSource({"INT, 130", "TERM, 143"})
    void aSignalDuringALongNativeCallIsNoCrash(String signal, int status) throws Exception {
        Path path = Files.writeString(
                folder.resolve("path.mtx"),
                IntStream.range(1, 9000)
                        .mapToObj(i -> (i + 1) + " " + i + " 1\n")
                        .collect(joining("", "%%MatrixMarket matrix coordinate real symmetric\n9000 9000 8999\n", "")));
        Map<String, String> wholeSpace = Map.of("EIGENPEEL_OPTS", "-Deigenpeel.route=matrix+whole");
        try (Child fit = new Child(folder, wholeSpace, LAUNCHER, "fit", path, "--matrix", "-k", 450)) {
            fit.awaitNotice("whole space");
            fit.awaitWork(Duration.ofSeconds(5));
            fit.signal(signal);
            Run run = fit.finish();

            assertThat(run.status()).isEqualTo(status);
            assertThat(run.out()).isEmpty();
        }
        assertThat(folder.toFile().list()).noneMatch(name -> name.startsWith("hs_err"));
    }

    @Test
    void ctrlCEndsAStreamThatIsStillOpenAndWritesItsModel() throws Exception {
        byte[] rows = "16,28,30\n4,12,30\n14,17,30\n6,23,30\n10,20,31\n10,20,29\n"
                .repeat(1000)
                .getBytes(UTF_8);
        try (Child fit =
                new Child(folder, Map.of(), LAUNCHER, "fit", "-", "--batch", 6000, "-k", 2, "--out", "model")) {
            // Far more than any buffer holds, so the last write returns only once batches have been learned from.
            for (int part = 0; part < 400; part++) {
                fit.input().write(rows);
            }
            fit.input().flush();
            fit.signal("INT");

            assertThat(fit.finish().succeeded().out()).contains("An estimate");
        }
        // With so many copies of the six rows, the divisor is 6 in place of 5.
        assertThat(Model.load(folder.resolve("model")).eigenvalues())
                .containsExactly(new double[] {200.0 / 6, 50.0 / 6}, within(0.1));
    }
}
