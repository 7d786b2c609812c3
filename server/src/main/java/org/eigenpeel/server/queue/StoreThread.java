package org.eigenpeel.server.queue;

import java.io.IOException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.apache.pekko.actor.typed.ActorRef;
import org.eigenpeel.protocol.http.Refusal;

/** Does the singleton's work on the store in order, off its dispatcher, and hands each outcome back as a message. */
final class StoreThread {
    private final ActorRef<QueueCommand> singleton;
    private final ExecutorService thread;

    interface Work<T> {
        T run() throws IOException;
    }

    interface Chore {
        void run() throws IOException;
    }

    StoreThread(String name, ActorRef<QueueCommand> singleton) {
        this.singleton = singleton;
        thread = Executors.newSingleThreadExecutor(task -> {
            Thread made = new Thread(task, name);
            made.setDaemon(true);
            return made;
        });
    }

    /** One of {@code then} and {@code otherwise} runs later, inside the actor. */
    <T> void call(Work<T> work, Consumer<T> then, Consumer<Refusal> otherwise) {
        thread.execute(() -> {
            Runnable rest;
            try {
                T value = work.run();
                rest = () -> then.accept(value);
            } catch (IOException | RuntimeException | OutOfMemoryError | LinkageError e) {
                rest = () -> otherwise.accept(Refusal.of(e));
            }
            singleton.tell(new QueueCommand.Resume(rest));
        });
    }

    void run(Chore chore, Runnable then, Consumer<Refusal> otherwise) {
        call(
                () -> {
                    chore.run();
                    return true;
                },
                done -> then.run(),
                otherwise);
    }

    /** Ends the thread once it has done what it was given. */
    void close() {
        thread.shutdown();
    }
}
