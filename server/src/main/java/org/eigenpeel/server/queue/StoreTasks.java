package org.eigenpeel.server.queue;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.apache.pekko.actor.typed.ActorRef;
import org.eigenpeel.protocol.http.Refusal;

/**
 * Does the singleton's work on files off its dispatcher, and hands each outcome back as a message. Tasks with one key
 * run in order, and those with different keys side by side, so that one job's large write holds up no other job.
 */
final class StoreTasks {
    private final ActorRef<QueueCommand> singleton;
    private final Map<String, CompletableFuture<?>> latest = new HashMap<>();
    private final Executor threads = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "eigenpeel-store");
        thread.setDaemon(true);
        return thread;
    });

    interface Work<T> {
        T run() throws IOException;
    }

    interface Action {
        void run() throws IOException;
    }

    StoreTasks(ActorRef<QueueCommand> singleton) {
        this.singleton = singleton;
    }

    /** One of {@code then} and {@code otherwise} runs later, inside the actor. */
    <T> void call(String key, Work<T> work, Consumer<T> then, Consumer<Refusal> otherwise) {
        latest.values().removeIf(CompletableFuture::isDone);
        CompletableFuture<?> before = latest.getOrDefault(key, CompletableFuture.completedFuture(key));
        latest.put(key, before.thenRunAsync(() -> singleton.tell(perform(work, then, otherwise)), threads));
    }

    private static <T> QueueCommand perform(Work<T> work, Consumer<T> then, Consumer<Refusal> otherwise) {
        try {
            T value = work.run();
            return new QueueCommand.Resume(() -> then.accept(value));
        } catch (IOException | RuntimeException | VirtualMachineError | LinkageError | AssertionError e) {
            return new QueueCommand.Resume(() -> otherwise.accept(Refusal.of(e)));
        }
    }

    void run(String key, Action action, Runnable then, Consumer<Refusal> otherwise) {
        Work<String> work = () -> {
            action.run();
            return key;
        };
        call(key, work, done -> then.run(), otherwise);
    }

    /** Runs {@code then} inside the actor, once all tasks given so far are over. */
    void afterAll(Runnable then) {
        CompletableFuture<?> all = CompletableFuture.allOf(latest.values().toArray(CompletableFuture<?>[]::new));
        run("/all", all::join, then, fault -> then.run());
    }
}
