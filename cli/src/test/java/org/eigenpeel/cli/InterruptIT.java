package org.eigenpeel.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.eigenpeel.KnownRows;
import org.eigenpeel.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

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
