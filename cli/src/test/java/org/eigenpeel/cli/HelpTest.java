package org.eigenpeel.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Set;
import org.eigenpeel.solver.settings.Resources;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

class HelpTest {
    static Set<String> commands() {
        return Main.commandLine("").getSubcommands().keySet();
    }

    @ParameterizedTest
    @MethodSource("commands")
    void everyCommandHasHelpWithExamples(String command) {
        assertThat(Run.of("--help").succeeded().out()).contains("  " + command + " ");
        assertThat(Run.of(command, "--help").succeeded().out())
                .contains("Usage: eigenpeel " + command, "Example", "  eigenpeel " + command);
    }

    @ParameterizedTest
    @ValueSource(strings = {"demo", "fit", "transform", "generate"})
    void theManualNamesEveryOption(String command) throws IOException {
        String manual = Files.readString(Run.ROOT.resolve("docs/cli.md"));
        CommandLine line = Main.commandLine(command).getSubcommands().get(command);

        assertThat(line.getCommandSpec().options()).map(OptionSpec::longestName).allMatch(manual::contains);
    }

    @Test
    void optionsComeUnderHeadingsWithTheCommonOnesFirst() {
        String help = Run.of("fit", "--help").succeeded().out();
        assertThat(help)
                .containsSubsequence(
                        "Common:",
                        " -k",
                        "--out",
                        "What to find:",
                        "--matrix",
                        "How to read:",
                        "--delimiter",
                        "How to solve:",
                        "--tol",
                        "Other:",
                        "--help");
        assertThat(Main.commandLine("fit")
                        .getSubcommands()
                        .get("fit")
                        .getCommandSpec()
                        .options())
                .map(OptionSpec::longestName)
                .allMatch(help::contains);
    }

    @Test
    void completionKnowsCommandsOptionsAndChoices() {
        assertThat(Run.of("completion").succeeded().out()).contains("transform", "--warm-start", "eigengame-alpha");
    }

    @ParameterizedTest
    @CsvSource({"1g, 1073741824", "1.5G, 1610612736", "512MiB, 536870912", "2GB, 2147483648", "1073741824, 1073741824"})
    void sizesAreBinary(String size, long bytes) {
        assertThat(ResourceOptions.glance(List.of("fit", "--memory=" + size, "--threads", "3")))
                .isEqualTo(new Resources(bytes, 3));
    }
}
