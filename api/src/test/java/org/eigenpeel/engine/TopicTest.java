package org.eigenpeel.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import java.util.stream.IntStream;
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
import org.junit.jupiter.params.provider.ValueSource;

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

    /** A locked estimate is published only once, so that alone is worth asking for. */
    @ParameterizedTest
    @CsvSource({"DAVIDSON,false", "DAVIDSON,true", "POWER,false"})
    void asyncOwnersWaitOnlyForALockedEstimate(Method method, boolean losesLocked) {
        Random random = new Random(5);
        AtomicBoolean loses = new AtomicBoolean(losesLocked);
        AtomicBoolean asked = new AtomicBoolean();
        try (LocalEngine lossy = filtered(message -> {
            if (message instanceof TopicMessage.Piece piece) {
                return piece.locked() ? !loses.getAndSet(false) : random.nextInt(4) > 0;
            }
            asked.set(true);
            return true;
        })) {
            Job job = job(
                    top(6).matrix(true).method(method).schedule(Schedule.ASYNC).groups(3), null, null);
            Solution solution = solve(lossy, Tables.of(PROBLEM.matrix(), ReadOptions.DEFAULTS), job);
            if (method == Method.DAVIDSON) {
                Reference.assertSolves(solution, PROBLEM.matrix(), PROBLEM.values());
            }
            assertThat(Reference.error(PROBLEM.vectors(), solution.components()))
                    .isLessThan(1e-6);
            assertThat(asked.get()).isEqualTo(losesLocked);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {100, 300})
    void aRoundsMessagesGrowWithTheWindowAndNotWithK(int components) {
        int window = Way.NARROW_WINDOW;
        double[][] diagonal = new double[400][400];
        IntStream.range(0, 400).forEach(i -> diagonal[i][i] = Math.pow(0.97, i));
        Map<Integer, Integer> byRound = new ConcurrentHashMap<>();
        try (LocalEngine counted = filtered(message -> {
            byRound.merge(message instanceof TopicMessage.Piece piece ? piece.round() : 0, 1, Integer::sum);
            return true;
        })) {
            Job job = job(top(components).matrix(true), null, null);
            Solution solution = forced(
                    "matrix+plain+" + window, 1, () -> solve(counted, Tables.of(diagonal, ReadOptions.DEFAULTS), job));
            Reference.assertSolves(
                    solution,
                    diagonal,
                    IntStream.range(0, 400).mapToDouble(i -> diagonal[i][i]).toArray());
            assertThat(byRound.values()).hasSizeGreaterThan(components / window).allMatch(count -> count <= window);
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
