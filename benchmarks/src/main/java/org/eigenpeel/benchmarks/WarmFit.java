package org.eigenpeel.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.eigenpeel.Data;
import org.eigenpeel.Eigenpeel;
import org.eigenpeel.Settings;

/**
 * Prints the seconds that a fit and its saving take in a JVM that has already done them twice. Arguments: the file, K or a
 * share of the variance, the tolerance, whether it is a matrix, and a folder for the models.
 */
public final class WarmFit {
    private static final int RUNS = 3;

    private WarmFit() {}

    public static void main(String[] args) throws IOException {
        Data data = Data.of(Path.of(args[0]));
        double count = Double.parseDouble(args[1]);
        Settings.Builder builder =
                Settings.builder().tolerance(Double.parseDouble(args[2])).matrix(Boolean.parseBoolean(args[3]));
        Settings settings = (count < 1 ? builder.variance(count) : builder.components((int) count)).build();
        double seconds = 0;
        try (Eigenpeel eigenpeel = Eigenpeel.local()) {
            for (int run = 0; run < RUNS; run++) {
                Path folder =
                        Files.createTempDirectory(Path.of(args[4]), "warm").resolve("model");
                long start = System.nanoTime();
                eigenpeel.fit(data, settings).save(folder, data);
                seconds = (System.nanoTime() - start) / 1e9;
            }
        }
        System.out.println(seconds);
    }
}
