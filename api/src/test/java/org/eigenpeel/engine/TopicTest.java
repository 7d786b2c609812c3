package org.eigenpeel.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.internal.pubsub.TopicImpl;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.pubsub.Topic;
import org.eigenpeel.coordinator.job.Job;
import org.eigenpeel.coordinator.job.JobEvent;
import org.eigenpeel.formats.Tables;
import org.eigenpeel.protocol.Message;
import org.eigenpeel.protocol.TopicMessage;
import org.eigenpeel.solver.Reference;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.settings.Method;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.Schedule;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Estimates reach the higher owners over the topic, and by no other way. */
class TopicTest extends EngineTestBase {
    private static final Reference.Eigen PROBLEM = Reference.withSpectrum(120, i -> 1.0 / i);

    /** An engine whose topic passes on only the messages that {@code lets} through. */
    private static LocalEngine filtered(Predicate<Message> lets) {
        return new LocalEngine(
                RESOURCES,
                () -> Behaviors.setup(context -> {
                    ActorRef<Topic.Command<Message>> topic =
                            context.spawnAnonymous(Topic.create(Message.class, "filtered"));
                    return Behaviors.receiveMessage(command -> {
                        if (!(command instanceof TopicImpl.Publish<Message> publish) || lets.test(publish.message())) {
                            topic.tell(command);
                        }
                        return Behaviors.same();
                    });
                }));
    }

    @ParameterizedTest
    @CsvSource({"DAVIDSON,1", "DAVIDSON,2", "DAVIDSON,3", "POWER,1", "POWER,2", "POWER,3"})
    void withholdingAnOwnerStallsThoseAboveIt(Method method, int groups) {
        AtomicBoolean withhold = new AtomicBoolean(true);
        List<Message> seen = new CopyOnWriteArrayList<>();
        Predicate<Message> lets = message -> {
            if (withhold.get()) {
                seen.add(message);
            }
            return !(withhold.get()
                    && message instanceof TopicMessage.Piece piece
                    && piece.owner() == 2
                    && piece.round() >= 3);
        };
        try (LocalEngine stalled = filtered(lets)) {
            Job job = job(top(6).matrix(true).method(method).groups(groups), null, null);
            RunningJob running = stalled.start(job, Tables.of(PROBLEM.matrix(), ReadOptions.DEFAULTS), event -> {});

            await().until(() -> seen.stream()
                            .filter(message -> message instanceof TopicMessage.Lacking lacking
                                    && lacking.round() == 3
                                    && lacking.owners().equals(List.of(2)))
                            .count()
                    >= 3);
            assertThat(seen)
                    .noneMatch(message ->
                            message instanceof TopicMessage.Piece piece && piece.owner() > 2 && piece.round() > 3);
            assertThat(running.result()).isNotDone();

            withhold.set(false);
            Solution solution = running.result().join();
            assertThat(solution.converged()).isTrue();
            assertThat(Reference.error(PROBLEM.vectors(), solution.components()))
                    .isLessThan(1e-6);
        }
    }

    @Test
    void asyncOwnersNeverWaitForALostEstimate() {
        Random random = new Random(5);
        AtomicInteger asked = new AtomicInteger();
        try (LocalEngine lossy = filtered(message ->
                message instanceof TopicMessage.Lacking ? asked.incrementAndGet() < 0 : random.nextInt(4) > 0)) {
            Job job = job(top(6).matrix(true).schedule(Schedule.ASYNC).groups(3), null, null);
            Reference.assertSolves(
                    solve(lossy, Tables.of(PROBLEM.matrix(), ReadOptions.DEFAULTS), job),
                    PROBLEM.matrix(),
                    PROBLEM.values());
            assertThat(asked).hasValue(0);
        }
    }

    @Test
    void aCancelledJobLeavesTheEngineFitForTheNext() {
        CompletableFuture<Void> started = new CompletableFuture<>();
        Job endless = job(top(6).matrix(true).method(Method.POWER).rounds(Integer.MAX_VALUE), null, null);
        RunningJob running = engine.start(endless, Tables.of(PROBLEM.matrix(), ReadOptions.DEFAULTS), event -> {
            if (event instanceof JobEvent.Progress) {
                started.complete(null);
            }
        });
        started.join();
        running.cancel();
        assertThatThrownBy(() -> running.result().join()).isInstanceOf(CancellationException.class);
        Reference.assertSolves(solve(PROBLEM.matrix(), top(3).matrix(true)), PROBLEM.matrix(), PROBLEM.values());
    }
}
