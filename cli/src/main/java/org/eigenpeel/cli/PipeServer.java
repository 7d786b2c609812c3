package org.eigenpeel.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.apache.commons.io.FileUtils;
import org.eigenpeel.Listener;
import picocli.CommandLine;

/**
 * The Python package's child process, which runs {@link PipeCommands} one at a time.
 *
 * <p>Each line of standard input is a command line, as a JSON array. Each line of standard output is an event, also a
 * JSON array: {@code ["notice", text]}, {@code ["progress", fraction, text]} and, to end a command,
 * {@code ["done", status, output, error]}. The end of the input cancels the running fit and ends the process.
 */
final class PipeServer implements Listener {
    private static final int SECONDS_TO_STOP = 5;

    // First, so that the engine starts while Jackson loads.
    private final PipeCommands commands = new PipeCommands(this);
    private final ObjectMapper json = new ObjectMapper();
    private final PrintWriter events = new PrintWriter(Subcommand.standardOutput(), true, UTF_8);

    private PipeServer() {}

    /** Serves until the input ends, then deletes the parent's scratch folder, since the parent may have been killed. */
    static void serve(Path scratch) throws IOException {
        PipeServer server = new PipeServer();
        ExecutorService worker = Executors.newSingleThreadExecutor();
        try (BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, UTF_8))) {
            requests.lines().forEach(request -> worker.execute(() -> server.run(request)));
        } finally {
            CompletableFuture.runAsync(server.commands::close)
                    .orTimeout(SECONDS_TO_STOP, TimeUnit.SECONDS)
                    .exceptionally(failure -> null)
                    .join();
            // The name guards against a mistyped command line.
            if (String.valueOf(scratch.getFileName()).startsWith("eigenpeel-python-")) {
                FileUtils.deleteQuietly(scratch.toFile());
            }
            System.exit(ExitStatus.DONE);
        }
    }

    private void run(String request) {
        StringWriter out = new StringWriter();
        StringWriter error = new StringWriter();
        PrintWriter err = new PrintWriter(error);
        int status;
        try {
            status = new CommandLine(commands)
                    .setExpandAtFiles(false)
                    .setOut(new PrintWriter(out))
                    .setParameterExceptionHandler((fault, arguments) -> ExitStatus.explainOption(fault, err))
                    .setExecutionExceptionHandler((fault, failed, parsed) -> ExitStatus.explain(fault, err))
                    .execute(json.readValue(request, String[].class));
        } catch (IOException | RuntimeException | Error fault) {
            status = ExitStatus.explain(fault, err);
        }
        send("done", status, out.toString(), error.toString());
    }

    private void send(Object... event) {
        events.println(json.valueToTree(List.of(event)).toString());
    }

    @Override
    public void notice(String text) {
        send("notice", text);
    }

    @Override
    public void reading(long rows, long expected) {
        send(
                "progress",
                expected > 0 ? (double) rows / expected : 0,
                String.format(Locale.ROOT, "reading, %,d rows", rows));
    }

    @Override
    public void round(int round, double fraction, OptionalDouble worstResidual) {
        String residual = worstResidual.isEmpty()
                ? ""
                : String.format(Locale.ROOT, ", residual %.1e", worstResidual.getAsDouble());
        send("progress", fraction, "round " + round + residual);
    }
}
