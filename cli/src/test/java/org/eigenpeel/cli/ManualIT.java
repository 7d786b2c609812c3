package org.eigenpeel.cli;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the shell commands of the manual as a reader would, in order and in one folder. */
@Tag("system")
class ManualIT {
    private static final Pattern SHELL_BLOCK = Pattern.compile("(?ms)^```(?:sh|bash)\n(.*?)^```");

    /** These build or install the project, which has been done. */
    private static final Pattern INSTALLS = Pattern.compile("(mvn|git clone|cd eigenpeel|pip install)\\b.*");

    /** The start of a row of the printed table. The last digits may differ between machines. */
    private static final Pattern EIGENVALUE = Pattern.compile("(?m)^ +(\\d+) +(-?[\\d.]{8})\\d* ");

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"README.md", "docs/guide.md"})
    void theCommandsWorkAndPrintWhatIsShown(String page) throws IOException, InterruptedException {
        String text = Files.readString(Run.ROOT.resolve(page));
        String script = SHELL_BLOCK
                .matcher(text)
                .results()
                // What follows docker in a block needs its containers.
                .flatMap(block ->
                        block.group(1).replace("\\\n", " ").lines().takeWhile(line -> !line.startsWith("docker")))
                .filter(INSTALLS.asMatchPredicate().negate())
                .collect(Collectors.joining("\n"));
        for (String name : List.of("bin", "docs")) {
            Files.createSymbolicLink(folder.resolve(name), Run.ROOT.resolve(name));
        }
        String peers = requireNonNull(System.getenv("EIGENPEEL_PEERS"), "EIGENPEEL_PEERS, as .ci/run sets it");
        String path = Run.ROOT.resolve("bin") + ":" + peers + "/bin:" + System.getenv("PATH");

        Run run = Child.run(folder, Map.of("PATH", path), "bash", "-euxo", "pipefail", "-c", script)
                .succeeded();

        assertThat(eigenvalues(run.out())).isNotEmpty().containsAll(eigenvalues(text));
    }

    private static List<String> eigenvalues(String text) {
        return EIGENVALUE
                .matcher(text)
                .results()
                .map(row -> row.group(1) + ": " + row.group(2))
                .toList();
    }
}
