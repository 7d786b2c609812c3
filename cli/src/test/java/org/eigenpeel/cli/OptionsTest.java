package org.eigenpeel.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.eigenpeel.protocol.http.JobRequest;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the flags and the manual to the records of options. */
class OptionsTest {
    private static final Map<String, String> IRREGULAR = Map.of("k", "-k", "missing_values", "--missing-value");

    static List<String> flags() {
        return JobRequest.fields().stream()
                .filter(field -> !field.startsWith("input"))
                .map(field -> IRREGULAR.getOrDefault(field, "--" + field.replace('_', '-')))
                .toList();
    }

    @ParameterizedTest
    @MethodSource("flags")
    void everyOptionHasAFlagThatTheManualNames(String flag) throws IOException {
        for (String command : List.of("fit", "submit")) {
            assertThat(Main.commandLine(command)
                            .getSubcommands()
                            .get(command)
                            .getCommandSpec()
                            .optionsMap())
                    .containsKey(flag);
        }
        assertThat(Files.readString(Run.ROOT.resolve("docs/cli.md"))).containsPattern("`" + flag + "[ `]");
    }
}
