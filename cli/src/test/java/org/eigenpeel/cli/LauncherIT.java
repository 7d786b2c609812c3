package org.eigenpeel.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The script alone, in a toy checkout whose {@code mvn} and {@code java} only write down how they were called. */
@DisabledOnOs(OS.WINDOWS)
class LauncherIT {
    @TempDir
    private Path folder;

    private Path home;
    private Path launcher;
    private Path source;
    private final Map<String, String> environment = new HashMap<>();

    @BeforeEach
    void layOutACheckout() throws IOException {
        home = folder.resolve("my checkout");
        launcher = script(home.resolve("bin/eigenpeel"), Files.readString(Child.LAUNCHER));
        source = home.resolve("cli/src/main/A.java");
        for (Path file : List.of(source, home.resolve("pom.xml"), home.resolve("cli/pom.xml"))) {
            script(file, "");
        }
        Path tools = folder.resolve("a jdk/bin");
        script(tools.resolve("mvn"), """
                #!/bin/sh
                echo "$@" >> builds
                echo chatter
                cat > /dev/null
                [ ! -e broken ] || exit 1
                mkdir -p cli/target/lib && touch cli/target/lib/eigenpeel-launcher.jar
                """);
        script(tools.resolve("java"), """
                #!/bin/sh
                for word; do
                  case $word in
                    sample-jobs) exit "${SAMPLES_STATUS:-0}";;
                    -XX:SharedArchiveFile=*.part) echo classes > "${word#*=}"; exit;;
                  esac
                done
                printf '%s\\n' "$@" "OMP=$OMP_NUM_THREADS" "CORE=$OPENBLAS_CORETYPE"
                cat
                exit 3
                """);
        environment.put("JAVA_HOME", tools.getParent().toString());
        environment.put("PATH", tools + ":" + System.getenv("PATH"));
    }

    private static Path script(Path file, String text) throws IOException {
        Files.createDirectories(file.getParent());
        assertThat(Files.writeString(file, text).toFile().setExecutable(true)).isTrue();
        return file;
    }

    private Run launch(String... arguments) throws Exception {
        return Child.run(folder, environment, launcher, List.of(arguments));
    }

    private List<String> builds() throws IOException {
        return Files.readAllLines(home.resolve("builds"));
    }

    @Test
    void passesArgumentsInputAndStatusThroughLinks() throws Exception {
        Files.createSymbolicLink(folder.resolve("first"), folder.relativize(launcher));
        Path link = Files.createSymbolicLink(home.resolve("cli/second"), Path.of("../../first"));
        environment.put("EIGENPEEL_OPTS", "-Da=* -Db=2");
        environment.put("OPENBLAS_CORETYPE", "Mine");
        try (Child child = new Child(folder, environment, link, "fit", "two words", "")) {
            child.input().write('!');
            child.input().close();
            Run run = child.finish();

            assertThat(run.status()).as(run.err()).isEqualTo(3);
            assertThat(run.out().lines())
                    .contains("-Da=*", "-Db=2", "-Deigenpeel.columns=0")
                    .doesNotContain("chatter")
                    .endsWith("fit", "two words", "", "OMP=1", "CORE=Mine", "!");
        }
    }

    @Test
    void buildsOnceForManyStartersAndAgainWhenASourceChanges() throws Exception {
        try (Child first = new Child(folder, environment, launcher, "--version");
                Child second = new Child(folder, environment, launcher, "--version")) {
            first.input().close();
            second.input().close();
            assertThat(List.of(first.finish().status(), second.finish().status()))
                    .containsOnly(3);
        }
        assertThat(launch("--version").err()).isEmpty();
        assertThat(builds()).hasSize(1);

        Files.setLastModifiedTime(source, FileTime.from(Instant.now().plusSeconds(5)));
        assertThat(launch("--version").err()).contains("building");
        assertThat(builds()).hasSize(2);
    }

    @Test
    void aFailedBuildShowsItsLogAndADeadBuildersLockIsBroken() throws Exception {
        Files.createFile(home.resolve("broken"));
        Run failed = launch("demo");
        assertThat(failed.status()).isEqualTo(1);
        assertThat(failed.err()).contains("chatter", "the build failed");

        Files.delete(home.resolve("broken"));
        Files.createSymbolicLink(home.resolve("cli/target/build.lock"), Path.of("999999999"));
        assertThat(launch("demo").status()).isEqualTo(3);
    }

    @ParameterizedTest
    @CsvSource({
        "--memory 1g, -Xmx512m",
        "--memory=1.5GiB, -Xmx768m",
        "--memory 200m, -Xmx128m",
        "--memory 08000m, -Xmx4000m",
        "--memory 4294967296, -Xmx2048m",
        "--memory lots, -XX:MaxRAMPercentage=40",
        "-k 3, -XX:MaxRAMPercentage=40"
    })
    void theHeapMayGrowToHalfOfTheMemory(String options, String heap) throws Exception {
        assertThat(launch(("fit " + options).split(" ")).out().lines()).contains(heap);
    }

    @Test
    void classDataIsUsedOnlyWhenTheSampleJobsWentWell() throws Exception {
        environment.put("SAMPLES_STATUS", "1");
        assertThat(launch("fit").out()).doesNotContain("SharedArchiveFile");

        environment.remove("SAMPLES_STATUS");
        Files.delete(home.resolve("cli/target/lib/eigenpeel-launcher.jar"));
        assertThat(launch("fit").out()).contains("-XX:SharedArchiveFile=" + home.toRealPath());
        assertThat(home.resolve("cli/target/cache").toFile().list()).hasSize(1);
    }

    @Test
    void anOldGlibcIsNamedButStillRunsAClient() throws Exception {
        environment.put("SAMPLES_STATUS", "1");
        script(folder.resolve("a jdk/bin/getconf"), "#!/bin/sh\necho glibc $GLIBC\n");
        environment.put("GLIBC", "2.9");
        assertThat(launch("fit").err()).contains("need glibc 2.34", "has glibc 2.9");
        assertThat(launch("node").status()).isEqualTo(1);
        assertThat(launch("submit").status()).isEqualTo(3);

        environment.put("GLIBC", "2.34");
        assertThat(launch("fit").status()).isEqualTo(3);
    }

    @ParameterizedTest
    @CsvSource({
        "16, '', node, node --threads 5",
        "2, '', node, node --threads 1",
        "16, 7, node, node --threads 7",
        "16, 7, node --threads=2, node --threads=2",
        "16, 7, nodes, nodes"
    })
    void containersShareOutTheCores(int cores, String threads, String given, String passed) throws Exception {
        script(folder.resolve("a jdk/bin/nproc"), "#!/bin/sh\necho " + cores + "\n");
        script(folder.resolve("a jdk/bin/eigenpeel"), "#!/bin/sh\necho \"$@\"\n");
        environment.putAll(Map.of("EIGENPEEL_NODES_ON_HOST", "3", "EIGENPEEL_THREADS", threads));
        Run run = Child.run(folder, environment, Run.ROOT.resolve("docker/entrypoint.sh"), List.of(given.split(" ")));

        assertThat(run.succeeded().out().strip()).isEqualTo(passed);
    }

    @Test
    void aWrongJavaHomeIsNamed() throws Exception {
        environment.put("JAVA_HOME", "/nowhere");
        assertThat(launch("demo").err()).contains("JAVA_HOME", "/nowhere");
    }
}
