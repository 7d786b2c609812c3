package org.eigenpeel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.File;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.eigenpeel.KnownRows;
import org.eigenpeel.Model;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The archive, unpacked far from the checkout. */
@DisabledOnOs(OS.WINDOWS)
class ArchiveIT {
    @TempDir
    private static Path folder;

    private static Path home;

    @BeforeAll
    static void unpack() throws IOException {
        try (DirectoryStream<Path> archives =
                        Files.newDirectoryStream(Run.ROOT.resolve("cli/target"), "eigenpeel-*.zip");
                ZipFile archive =
                        ZipFile.builder().setPath(archives.iterator().next()).get()) {
            for (ZipArchiveEntry entry : Collections.list(archive.getEntries())) {
                Path file = folder.resolve("my tools").resolve(entry.getName());
                if (!entry.isDirectory()) {
                    Files.createDirectories(file.getParent());
                    Files.copy(archive.getInputStream(entry), file);
                    assertThat(file.toFile().setExecutable((entry.getUnixMode() & 0100) != 0))
                            .isTrue();
                }
                if (file.endsWith("bin/eigenpeel.cmd")) {
                    home = file.getParent().getParent();
                }
            }
        }
    }

    @Test
    void runsOnAPathWithSpacesAndPrintsNoLibraryLines() throws Exception {
        Path launcher = home.resolve("bin/eigenpeel");
        Path rows = Files.writeString(folder.resolve("my rows.csv"), KnownRows.CSV);
        Run run = Child.run(folder, Map.of(), launcher, "fit", rows, "--memory", "1g", "--out", "my model")
                .succeeded();

        assertThat(run.column("eigenvalue")).containsExactly(KnownRows.EIGENVALUES, within(1e-10));
        assertThat(run.err()).doesNotContain("SLF4J", "INFO", "WARN", "warning", "Picked up", "\r");
        assertThat(folder.resolve("my model/report.html")).isNotEmptyFile();
        // The launcher leaves this file empty when a sample job fails.
        assertThat(home.resolve("cache").toFile().listFiles()).hasSize(1).allMatch(file -> file.length() > 0);
        assertThat(Child.run(folder, Map.of(), launcher, "--version")
                        .succeeded()
                        .out())
                .matches("eigenpeel \\d+\\.\\d+\\.\\d+\\S*\n");
    }

    @Test
    @EnabledOnOs(value = OS.LINUX, architectures = "amd64")
    void takesNoNumericalLibraryFromTheSystem() throws Exception {
        Run run = Child.run(folder, Map.of("LD_DEBUG", "files"), home.resolve("bin/eigenpeel"), "demo", "-k", 2)
                .succeeded();

        assertThat(run.err().lines().filter(line -> line.matches(".*calling init: .*(blas|fortran|quadmath|gomp).*")))
                .isNotEmpty()
                .allMatch(line -> line.contains("/lib/native/"));
    }

    @Test
    void theReadmesExampleRunsQuietlyWithoutTheCommandLinesLibraries() throws Exception {
        Matcher example =
                Pattern.compile("(?s)```java\n(.*?)```").matcher(Files.readString(Run.ROOT.resolve("README.md")));
        assertThat(example.find()).isTrue();
        Path source = Files.writeString(folder.resolve("Example.java"), example.group(1));
        String classPath;
        try (Stream<Path> jars = Files.list(Run.ROOT.resolve("cli/target/lib"))) {
            classPath = jars.filter(jar ->
                            !jar.getFileName().toString().matches(".*(launcher|picocli|logback|progressbar|jline).*"))
                    .map(Path::toString)
                    .collect(Collectors.joining(File.pathSeparator));
        }
        // It has no System.exit, so it ends only if no thread holds the JVM up.
        Run run = Child.run(
                        folder,
                        Map.of(),
                        Path.of(System.getProperty("java.home"), "bin/java"),
                        "-cp",
                        classPath,
                        source)
                .succeeded();

        assertThat(run.out().lines()).containsExactly("variance 40.0, first score 10.0");
        assertThat(run.err().lines()).allMatch(line -> line.isBlank() || line.startsWith("WARNING: "), "the JVM's own");
        assertThat(Model.load(folder.resolve("model")).eigenvalues())
                .containsExactly(new double[] {40, 10}, within(1e-10));
    }

    @Test
    void noJarOfOursConfiguresTheCallersLoggingOrActors() throws IOException {
        try (Stream<Path> jars = Files.list(home.resolve("lib"))) {
            assertThat(jars.filter(jar -> jar.getFileName().toString().startsWith("eigenpeel-")))
                    .isNotEmpty()
                    .allSatisfy(jar -> {
                        try (ZipFile entries = ZipFile.builder().setPath(jar).get()) {
                            assertThat(Collections.list(entries.getEntries()))
                                    .map(ZipArchiveEntry::getName)
                                    .noneMatch(name ->
                                            name.matches("logback.*|application\\..*|META-INF/services/ch\\.qos.*"));
                        }
                    });
        }
    }
}
