package org.eigenpeel;

import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.eigenpeel.coordinator.job.Job;
import org.eigenpeel.coordinator.job.JobEvent;
import org.eigenpeel.engine.LocalEngine;
import org.eigenpeel.formats.Input;
import org.eigenpeel.formats.InputVersion;
import org.eigenpeel.formats.Table;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.linalg.Cores;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Natives;
import org.eigenpeel.solver.result.RowScores;
import org.eigenpeel.solver.settings.Resources;
import org.jspecify.annotations.Nullable;

/** Fits in this JVM. */
final class LocalBackend implements Backend {
    private final Resources resources;
    private final LocalEngine engine;

    LocalBackend(Resources resources) {
        this.resources = resources;
        engine = new LocalEngine(resources);
        // Wait for ND4J to load: a caller that used it meanwhile could deadlock. The command line never uses it.
        if (!Boolean.getBoolean("eigenpeel.command")) {
            Natives.hold().close();
        }
    }

    @Override
    public Fit start(Data data, Settings settings, Listener listener) {
        long began = System.nanoTime();
        Runnable requireUnchanged = InputVersion.watch(data.names());
        Input input = open(data);
        try {
            Job job = job(data, settings, input);
            Input sampled = FittedRows.sampling(data, input, job.settings().matrix());
            AtomicReference<@Nullable RowScores> scores = new AtomicReference<>();
            Consumer<JobEvent> events = new Relay(listener).andThen(event -> {
                if (event instanceof JobEvent.Scored scored) {
                    scores.set(scored.scores());
                }
            });
            return new LocalFit(job.id(), engine.start(job, sampled, events), began, () -> release(input), solution -> {
                requireUnchanged.run();
                return new Model(solution, FittedRows.of(data, sampled, solution, scores.get()));
            });
        } catch (RuntimeException | Error fault) {
            release(input);
            throw fault;
        }
    }

    @Override
    public Fit attach(String id, Listener listener) {
        throw new UnsupportedOperationException("only a cluster keeps its jobs; use Eigenpeel.cluster");
    }

    @Override
    public List<String> explain(Data data, Settings settings) {
        Input input = open(data);
        try {
            return LocalEngine.explain(job(data, settings, input), input, resources);
        } finally {
            release(input);
        }
    }

    /** On lanes, since opening may parse a whole file, as it does to transpose one. */
    private Input open(Data data) {
        try (Lanes lanes = new Lanes(new Cores(resources.threads()))) {
            return lanes.call(data::open);
        }
    }

    private static Job job(Data data, Settings settings, Input input) {
        Job job = settings.job(data.names(), data.options());
        if (input instanceof Input.Products && !job.settings().matrix()) {
            throw new BadInputException("an operator is a symmetric matrix, not rows of data; set matrix(true)");
        }
        return job;
    }

    private static void release(Input input) {
        if (input instanceof Table table) {
            table.close();
        }
    }

    @Override
    public void close() {
        engine.close();
    }
}
