package org.eigenpeel.engine;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.pubsub.Topic;
import org.eigenpeel.coordinator.job.Job;
import org.eigenpeel.coordinator.job.JobEvent;
import org.eigenpeel.coordinator.plan.Planner;
import org.eigenpeel.formats.Input;
import org.eigenpeel.formats.Table;
import org.eigenpeel.node.Worker;
import org.eigenpeel.protocol.Capacity;
import org.eigenpeel.protocol.Message;
import org.eigenpeel.solver.linalg.Natives;
import org.eigenpeel.solver.settings.Resources;

/** One actor system with one worker. It starts in the background, so that the caller can open its input meanwhile. */
public final class LocalEngine implements AutoCloseable {
    private final Natives natives = Natives.hold();
    private final Map<String, Input> inputs = new ConcurrentHashMap<>();
    private final Set<RunningJob> running = ConcurrentHashMap.newKeySet();
    private final AtomicLong jobs = new AtomicLong();
    private final CompletableFuture<ActorSystem<Dispatcher.Command>> system;
    private boolean closed;

    public LocalEngine(Resources resources) {
        this(resources, () -> Topic.create(Message.class, "estimates"));
    }

    LocalEngine(Resources resources, Supplier<Behavior<Topic.Command<Message>>> topic) {
        system = CompletableFuture.supplyAsync(
                () -> ActorSystem.create(
                        Dispatcher.create(Worker.create(resources, inputs, topic.get())),
                        "eigenpeel",
                        LocalSetup.create()),
                task -> {
                    Thread starter = new Thread(task, "eigenpeel-start");
                    starter.setDaemon(true);
                    starter.start();
                });
    }

    /** The estimates behind the plan that a job would get, without running it. */
    public static List<String> explain(Job job, Input input, Resources resources) {
        return new Planner(input, job.readOptions(), job.settings(), List.of(Capacity.of(resources))).explain();
    }

    /** Starts a job on an input that stays open until the result is there. The listener is called by one thread at a time. */
    public synchronized RunningJob start(Job job, Input input, Consumer<JobEvent> listener) {
        if (closed) {
            throw new IllegalStateException("The engine is closed");
        }
        String id = "local-" + jobs.incrementAndGet();
        Job named = new Job(id, job.inputs(), job.readOptions(), job.settings(), job.truth(), job.warmStart());
        PipeTable pipe = input instanceof Table table && table.onePass() ? new PipeTable(table) : null;
        Input source = pipe == null ? input : pipe;
        ActorSystem<Dispatcher.Command> actors = system.join();
        RunningJob handle = new RunningJob(listener, pipe, () -> actors.tell(new Dispatcher.Stop(id)));
        inputs.put(id, source);
        running.add(handle);
        actors.tell(new Dispatcher.Start(named, source, handle::hear, () -> {
            inputs.remove(id);
            running.remove(handle);
            handle.ended();
        }));
        return handle;
    }

    /** Cancels whatever still runs, and returns when the threads have ended. */
    @Override
    public synchronized void close() {
        if (closed) {
            return;
        }
        closed = true;
        try (natives) {
            for (RunningJob job : List.copyOf(running)) {
                job.cancel();
                job.result().exceptionally(failure -> null).join();
            }
            ActorSystem<Dispatcher.Command> actors = system.join();
            actors.terminate();
            actors.getWhenTerminated().toCompletableFuture().join();
        }
    }
}
