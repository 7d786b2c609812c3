package org.eigenpeel.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a command line printed, and its exit status. */
record Run(int status, String out, String err) {
    static final Path ROOT = Path.of(System.getProperty("project.root"));

    /** Runs in this JVM. */
    static Run of(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.run(
                new PrintWriter(out), new PrintWriter(err), words(arguments).toArray(String[]::new));
        return new Run(status, out.toString(), err.toString());
    }

    /** A list among the arguments stands for its elements. */
    static List<String> words(Object... arguments) {
        return Arrays.stream(arguments)
                .flatMap(argument -> argument instanceof List<?> list ? list.stream() : Stream.of(argument))
                .map(String::valueOf)
                .toList();
    }

    static List<String> split(@Nullable String options) {
        return options == null ? List.of() : List.of(options.split(" "));
    }

    Run succeeded() {
        assertThat(status).as(err).isZero();
        return this;
    }

    void refused(String... causes) {
        assertThat(status).as(err).isEqualTo(2);
        assertThat(out).isEmpty();
        assertThat(err).contains(causes).doesNotContain("Exception", "\tat ");
    }

    /** One column of the printed table. */
    double[] column(String heading) {
        List<List<String>> table = out.lines()
                .takeWhile(line -> !line.isEmpty())
                .map(line -> List.of(line.strip().split(" +")))
                .toList();
        int index = table.get(0).indexOf(heading);
        return table.stream()
                .skip(1)
                .mapToDouble(cells -> Double.parseDouble(cells.get(index)))
                .toArray();
    }

    double error() {
        return Double.parseDouble(out.substring(out.indexOf("E = ") + 4));
    }
}
