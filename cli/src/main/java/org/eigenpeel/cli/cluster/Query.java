package org.eigenpeel.cli.cluster;

import static java.util.Objects.requireNonNull;

import java.io.PrintWriter;
import java.util.List;
import org.eigenpeel.client.ClusterClient;
import org.eigenpeel.protocol.http.Json;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A command that asks the cluster one thing, and prints the answer for people or as JSON. */
abstract class Query<T> implements Runnable {
    @Mixin
    private ClusterOptions cluster = new ClusterOptions();

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    @Spec
    private @Nullable CommandSpec spec;

    abstract T ask(ClusterClient client);

    /** The answer as rows of cells. */
    abstract List<List<String>> rows(T answer);

    @Override
    public void run() {
        PrintWriter out = requireNonNull(spec).commandLine().getOut();
        try (ClusterClient client = cluster.client()) {
            T answer = ask(client);
            if (json) {
                out.println(Json.write(answer));
            } else {
                print(rows(answer), out);
            }
        }
    }

    private static void print(List<List<String>> rows, PrintWriter out) {
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int i = 0; i < row.size() - 1; i++) {
                int column = i;
                int width = rows.stream()
                        .mapToInt(other -> other.get(column).length())
                        .max()
                        .orElseThrow();
                line.append(row.get(i)).append(" ".repeat(width + 2 - row.get(i).length()));
            }
            // Names come from other users of the cluster, and must not steer this one's terminal.
            out.println(line.append(row.get(row.size() - 1))
                    .toString()
                    .replaceAll("[\\p{Cc}&&[^\\n]]", "?")
                    .stripTrailing());
        }
    }
}
