package org.eigenpeel.protocol;

import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.DispatcherSelector;
import org.apache.pekko.actor.typed.PostStop;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/** The body of an actor that reports its faults rather than dying of them, since someone is waiting for its answer. */
public interface Handler<T> {
    /** For owners, whose short steps must not hold up Pekko's own threads. */
    DispatcherSelector BLAS = DispatcherSelector.fromConfig("eigenpeel.blas-dispatcher");

    /** For actors that read files or make long products. */
    DispatcherSelector OWN_THREAD = DispatcherSelector.fromConfig("eigenpeel.job-dispatcher");

    void on(T message);

    void onFault(Throwable fault);

    /** Runs after the actor's children have stopped, so it may free what they used. */
    default void onStop() {}

    /** Whether the actor should stop now. */
    default boolean isDone() {
        return false;
    }

    default Behavior<T> behavior() {
        return Behaviors.receive(
                (context, message) -> {
                    try {
                        on(message);
                    } catch (RuntimeException | OutOfMemoryError | LinkageError | AssertionError fault) {
                        onFault(fault);
                    }
                    return isDone() ? Behaviors.stopped() : Behaviors.same();
                },
                (context, signal) -> {
                    if (signal instanceof PostStop) {
                        onStop();
                    }
                    return Behaviors.same();
                });
    }
}
