package org.eigenpeel.benchmarks.paper;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import org.eigenpeel.engine.LocalEngine;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.linalg.Natives;
import org.eigenpeel.solver.result.Metrics;
import org.eigenpeel.solver.result.RoundRecord;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.settings.Resources;

/** Plays the {@link Trial}s on standard input, one a line, on one engine, and writes each one's errors as JSON. */
public final class Trials {
    private Trials() {}

    public static void main(String[] args) throws InterruptedException, ExecutionException {
        Map<String, List<Trial>> byInput = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8))
                .lines()
                .map(Trial::parse)
                .collect(Collectors.groupingBy(Trial::input, LinkedHashMap::new, Collectors.toList()));
        // These products are small, so a run on each core gets more done than all cores on each run.
        ExecutorService cores =
                Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
        try (Natives natives = Natives.hold();
                LocalEngine engine =
                        new LocalEngine(new Resources(Runtime.getRuntime().maxMemory(), 1))) {
            natives.awaitAll();
            for (Map.Entry<String, List<Trial>> trials : byInput.entrySet()) {
                playAll(trials.getValue(), Subject.named(trials.getKey()), engine, cores);
            }
        } catch (BadInputException e) {
            System.err.println(e.getMessage());
            System.exit(2);
        } finally {
            cores.shutdownNow();
        }
    }

    private static void playAll(List<Trial> trials, Subject subject, LocalEngine engine, ExecutorService cores)
            throws InterruptedException, ExecutionException {
        List<Callable<Path>> plays = trials.stream()
                .<Callable<Path>>map(trial -> () -> play(trial, subject, engine))
                .toList();
        for (Future<Path> played : cores.invokeAll(plays)) {
            played.get();
        }
    }

    private static Path play(Trial trial, Subject subject, LocalEngine engine) throws IOException {
        Solution solution = engine.start(trial.on(subject), subject.rows(), event -> {})
                .result()
                .join();
        if (solution.shortfall() != null) {
            throw new IllegalStateException(trial.result().getFileName() + ": " + solution.shortfall());
        }
        System.err.printf(
                Locale.ROOT,
                "%-70s E = %.1e  %5.1f s%n",
                trial.result().getFileName(),
                solution.metricE(),
                solution.run().totalSeconds());
        // A run that is interrupted must leave nothing that could pass for a result.
        Path draft = Files.writeString(Path.of(trial.result() + ".part"), json(solution, subject));
        return Files.move(draft, trial.result(), StandardCopyOption.ATOMIC_MOVE);
    }

    private static String json(Solution solution, Subject subject) {
        List<RoundRecord> history = solution.run().history();
        int components = solution.components().length;
        HeldRows heldOut = subject.heldOut();
        return String.format(
                "{\"e\": %s, \"m\": %s, \"final_e\": %s, \"true_m\": %s, \"held_out_share\": %s}%n",
                history.stream().map(RoundRecord::metricE).toList(),
                history.stream().map(RoundRecord::metricM).toList(),
                solution.metricE(),
                Metrics.m(Arrays.copyOf(subject.truth().values(), components)),
                heldOut == null
                        ? "null"
                        : String.valueOf(heldOut.metricM(solution.components())
                                / heldOut.metricM(Arrays.copyOf(subject.truth().vectors(), components))));
    }
}
