package org.eigenpeel.server.store;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.eigenpeel.coordinator.job.Job;
import org.eigenpeel.coordinator.job.JobEvent;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.Tables;
import org.eigenpeel.protocol.http.JobRequest;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.result.RunFacts;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.ReadOptions;
import org.jspecify.annotations.Nullable;

/** Where a job's files lie, and what its user calls them. */
public final class JobFiles {
    private final JobRecord record;
    private final List<String> inputs = new ArrayList<>();
    private final @Nullable String truth;
    private final @Nullable String warmStart;
    private final Map<String, String> namesByPath = new HashMap<>();

    /** Finds the files, and refuses a name that is no upload of this job or that leaves the data root. */
    public static JobFiles locate(JobRecord record, Store store, @Nullable DataRoot dataRoot) {
        return new JobFiles(record, store, dataRoot);
    }

    private JobFiles(JobRecord record, Store store, @Nullable DataRoot dataRoot) {
        this.record = record;
        JobRequest request = record.request();
        for (int i = 0; i < request.inputs().size(); i++) {
            inputs.add(locate(request.inputs().get(i), request.names().get(i), store, dataRoot));
        }
        String truthName = request.truth();
        String warmStartName = request.warmStart();
        truth = truthName == null ? null : locate(truthName, truthName, store, dataRoot);
        warmStart = warmStartName == null ? null : locate(warmStartName, warmStartName, store, dataRoot);
    }

    private String locate(String input, String name, Store store, @Nullable DataRoot dataRoot) {
        Path path;
        if (input.startsWith(JobRequest.DATA)) {
            if (dataRoot == null) {
                throw new BadInputException(input + " needs nodes that were started with --data-root");
            }
            path = dataRoot.resolve(input);
        } else {
            path = store.upload(record.id(), input);
            if (!Files.exists(path)) {
                throw new BadInputException("Job " + record.id() + " has no upload '" + input
                        + "'; upload it first, or name a file under the nodes' --data-root as data:PATH");
            }
        }
        namesByPath.putIfAbsent(path.toString(), name);
        return path.toString();
    }

    /** The job for the solver. This reads the truth and the warm start. */
    public Job job() {
        JobRequest request = record.request();
        try {
            return new Job(
                    record.id(),
                    List.copyOf(inputs),
                    request.readOptions(),
                    request.settings(),
                    vectors(truth),
                    vectors(warmStart));
        } catch (BadInputException e) {
            throw new BadInputException(inUsersTerms(String.valueOf(e.getMessage())), e);
        }
    }

    private static double @Nullable [][] vectors(@Nullable String path) {
        if (path == null) {
            return null;
        }
        List<double[]> vectors = new ArrayList<>();
        try (Table table = Tables.open(List.of(path), ReadOptions.DEFAULTS);
                BlockReader reader = table.read(Share.WHOLE)) {
            for (RowBlock block = reader.next(); block != null; block = reader.next()) {
                long bytes = (long) (vectors.size() + block.rows()) * block.columns() * Double.BYTES;
                if (bytes > Runtime.getRuntime().maxMemory() / 4) {
                    throw new BadInputException(
                            path + " holds more vectors than the coordinator has memory for; it should be K x d");
                }
                for (int row = 0; row < block.rows(); row++) {
                    double[] vector = new double[block.columns()];
                    block.copyRow(row, vector);
                    vectors.add(vector);
                }
            }
        }
        return vectors.toArray(double[][]::new);
    }

    /** The text with each of the job's paths replaced by the name that the user gave. */
    public String inUsersTerms(String text) {
        String paths = namesByPath.keySet().stream()
                .sorted(Comparator.comparingInt(String::length).reversed())
                .map(Pattern::quote)
                .collect(Collectors.joining("|"));
        return Pattern.compile("(" + paths + ")(/?)").matcher(text).replaceAll(match -> {
            String name = requireNonNull(namesByPath.get(match.group(1)));
            return Matcher.quoteReplacement(name.endsWith("/") ? name : name + match.group(2));
        });
    }

    /** The event as the user should hear it. */
    public JobEvent inUsersTerms(JobEvent event) {
        if (event instanceof JobEvent.Notice notice) {
            return new JobEvent.Notice(inUsersTerms(notice.text()));
        }
        if (event instanceof JobEvent.Failed failed) {
            return new JobEvent.Failed(inUsersTerms(failed.message()), failed.badInput());
        }
        if (event instanceof JobEvent.Finished finished) {
            Solution found = finished.solution();
            RunFacts run = found.run();
            RunFacts told = new RunFacts(
                    run.rounds(),
                    run.groups(),
                    run.nodes(),
                    run.bytesSent(),
                    run.bytesSentMax(),
                    run.readSeconds(),
                    run.solveSeconds(),
                    run.totalSeconds(),
                    inUsersTerms(run.plan()),
                    run.notices().stream().map(this::inUsersTerms).toList(),
                    run.history());
            return new JobEvent.Finished(found.withRun(told));
        }
        return event;
    }
}
