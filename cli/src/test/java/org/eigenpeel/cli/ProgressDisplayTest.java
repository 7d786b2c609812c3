package org.eigenpeel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProgressDisplayTest {
    private final StringWriter err = new StringWriter();

    @Test
    void aPipeGetsOnlyNotices() {
        try (ProgressDisplay display = new ProgressDisplay(new PrintWriter(err), 0)) {
            display.reading(5, 10);
            display.notice("the plan");
            display.round(3, 0.5, OptionalDouble.of(1e-3));
        }
        assertThat(err.toString()).isEqualTo("the plan" + System.lineSeparator());
    }

    @ParameterizedTest
    @ValueSource(ints = {30, 80})
    void aTerminalGetsABarThatFitsAndLeavesOnlyTheNotices(int columns) {
        try (ProgressDisplay display = new ProgressDisplay(new PrintWriter(err), columns)) {
            display.round(3, 0.5, OptionalDouble.of(1e-3));
            await().until(() -> err.toString().contains(" 50% [====="));
            display.notice("a hint");
        }
        assertThat(err.toString().split("[\r\n]")).allMatch(line -> line.length() < columns);
        assertThat(Arrays.stream(err.toString().split("\n", -1)).map(ProgressDisplayTest::onScreen))
                .containsExactly("a hint", "");
    }

    private static String onScreen(String line) {
        StringBuilder screen = new StringBuilder();
        for (String pass : line.split("\r")) {
            screen.replace(0, pass.length(), pass);
        }
        return screen.toString().strip();
    }
}
