package org.eigenpeel.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Share;

/** Reads seeded truncations and byte flips of files, in a JVM with little memory and a time limit. */
final class Damaging {
    private static final int COPIES = Integer.getInteger("copies", 120);

    private Damaging() {}

    /** Each input is a file, or a folder whose files are damaged one at a time. */
    static void inSmallJvm(List<Path> inputs) throws Exception {
        Path log = Files.createTempFile("damaging", ".log");
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx128m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-Dcopies=" + COPIES,
                "-Dlogback.configurationFile=" + System.getProperty("logback.configurationFile"),
                "-cp",
                System.getProperty("java.class.path"),
                Damaging.class.getName()));
        inputs.forEach(input -> command.add(input.toString()));
        Process java = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            boolean ended = java.waitFor(3, TimeUnit.MINUTES);
            String output = new String(Files.readAllBytes(log), UTF_8);
            assertThat(ended && java.exitValue() == 0)
                    .as(output.substring(Math.max(0, output.length() - 4000)))
                    .isTrue();
        } finally {
            java.destroyForcibly().waitFor();
            Files.delete(log);
        }
    }

    public static void main(String[] inputs) throws IOException {
        for (String input : inputs) {
            read(input);
            int refused = 0;
            for (String file : InputPaths.needed(input)) {
                refused += damage(input, Path.of(file));
            }
            assertThat(refused).as(input).isPositive();
        }
    }

    private static int damage(String input, Path file) throws IOException {
        byte[] sound = Files.readAllBytes(file);
        Random random = new Random(sound.length);
        int refused = 0;
        for (int i = 0; i < COPIES; i++) {
            byte[] copy = Arrays.copyOf(sound, i % 4 == 0 ? random.nextInt(sound.length) : sound.length);
            for (int flips = i % 4; flips > 0; flips--) {
                // Headers and footers get more than their share.
                int reach = random.nextInt(
                        random.nextBoolean() ? sound.length : Math.min(sound.length, 64 << random.nextInt(5)));
                copy[random.nextBoolean() ? reach : sound.length - 1 - reach] ^=
                        (byte) (random.nextBoolean() ? 1 << random.nextInt(8) : random.nextInt(256));
            }
            System.out.println(file + ", copy " + i);
            replace(file, copy);
            try {
                read(input);
            } catch (BadInputException refusal) {
                assertThat(refusal).hasMessageContaining(file.getParent().toString());
                refused++;
            }
        }
        replace(file, sound);
        return refused;
    }

    /** Overwriting a file makes some file systems flush it to disk. */
    private static void replace(Path file, byte[] bytes) throws IOException {
        Files.delete(file);
        Files.write(file, bytes);
    }

    private static void read(String input) {
        try (Table table = Tables.open(List.of(input), FieldFiles.options("missing=mean"));
                BlockReader reader = table.read(Share.WHOLE)) {
            for (RowBlock block = reader.next(); block != null; block = reader.next()) {
                block.copyRow(block.rows() - 1, new double[table.shape().columns()]);
                assertThat(reader.labels(block.rows() - 1)).hasSameSizeAs(table.labelNames());
            }
        }
    }
}
