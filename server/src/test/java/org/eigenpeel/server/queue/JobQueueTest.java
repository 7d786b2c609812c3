package org.eigenpeel.server.queue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eigenpeel.coordinator.job.JobEvent;
import org.eigenpeel.protocol.http.JobState;
import org.eigenpeel.protocol.http.JobStatus;
import org.eigenpeel.protocol.http.Json;
import org.eigenpeel.protocol.http.Refusal;
import org.eigenpeel.server.queue.ClusterView.Health;
import org.eigenpeel.server.store.JobRecord;
import org.eigenpeel.server.store.Outcome;
import org.eigenpeel.server.store.Samples;
import org.eigenpeel.server.store.StoredJob;
import org.eigenpeel.solver.result.RoundRecord;
import org.junit.jupiter.api.Test;

class JobQueueTest {
    private static final JobEvent FINISHED = new JobEvent.Finished(Samples.solution(4));
    private static final JobEvent CHECKPOINT = new JobEvent.Checkpointed(Samples.checkpoint(5));
    private static final JobEvent BROKEN = new JobEvent.Failed("a stream broke", false);

    private JobQueue<String> queue = new JobQueue<>(List.of(), 3, 2);
    private long seconds;

    private static List<String> told(List<QueueEffect<String>> effects) {
        return effects.stream()
                .map(effect -> {
                    if (effect instanceof QueueEffect.Begin<String> begin) {
                        return "begin " + begin.job().id() + begin.attempt();
                    } else if (effect instanceof QueueEffect.Run<String> run) {
                        return "run on " + String.join("", run.workers());
                    } else if (effect instanceof QueueEffect.End<String> end) {
                        return end.id() + " " + end.outcome().state().label();
                    } else if (effect instanceof QueueEffect.Forget<String> forget) {
                        return "forget " + forget.id();
                    }
                    return effect instanceof QueueEffect.Save ? "save" : "stop";
                })
                .toList();
    }

    private List<String> see(String workers, Health health) {
        return told(queue.see(new ClusterView<>(List.of(workers.split("")), health), Duration.ofSeconds(seconds)));
    }

    private List<String> submit(String id) {
        return told(queue.accepted(
                queue.submit(id, Samples.request(id), Instant.EPOCH).orElseThrow()));
    }

    private void runOnThree() {
        see("xyz", Health.STEADY);
        assertThat(submit("a")).containsExactly("begin a1");
        assertThat(told(queue.begun("a", 1, 0))).containsExactly("run on xyz");
    }

    private List<String> cancelAndRecord(String id) {
        queue.cancel(id);
        return told(queue.ended(id, Outcome.of(JobState.CANCELLED, 0, 0, List.of())));
    }

    @Test
    void jobsRunOneAtATimeInOrderAndAreDoneOnlyOnceStored() {
        runOnThree();
        assertThat(submit("c")).isEmpty();
        assertThat(submit("b")).isEmpty();
        assertThat(queue.statuses())
                .extracting(JobStatus::state)
                .containsExactly(JobState.RUNNING, JobState.QUEUED, JobState.QUEUED);

        assertThat(told(queue.heard("a", 1, FINISHED))).containsExactly("stop", "a done", "begin c1");

        assertThat(queue.status("a").state()).isEqualTo(JobState.RUNNING);
        assertThat(queue.cancel("a")).isEmpty();
        queue.ended("a", Outcome.of(JobState.DONE, 1, 7, List.of()));
        assertThat(queue.status("a").state()).isEqualTo(JobState.DONE);
    }

    @Test
    void submittingAgainMakesNoSecondJob() {
        JobRecord job = queue.submit("a", Samples.request("a"), Instant.EPOCH).orElseThrow();
        assertThatThrownBy(() -> submit("a"))
                .isInstanceOfSatisfying(
                        Refusal.class, refusal -> assertThat(refusal.status()).isEqualTo(503));
        queue.accepted(job);

        assertThat(queue.submit("a", Samples.request("a"), Instant.MAX)).isEmpty();
        assertThatThrownBy(() -> queue.submit("a", Samples.request("other"), Instant.EPOCH))
                .hasMessageContaining("pick a new id");
        assertThat(queue.statuses()).hasSize(1);
    }

    @Test
    void theQueueAndTheRecordAreBounded() {
        List.of("a", "b", "c").forEach(this::submit);
        assertThatThrownBy(() -> submit("d")).hasMessageContaining("The queue is full: 3 jobs");

        assertThat(cancelAndRecord("b")).isEmpty();
        assertThat(cancelAndRecord("c")).isEmpty();
        assertThat(cancelAndRecord("a"))
                .as("the job that has just ended is kept for its client")
                .containsExactly("forget b");
        submit("d");
        assertThat(queue.statuses()).extracting(JobStatus::id).containsExactly("a", "c", "d");
    }

    @Test
    void aLostNodeStartsANewAttemptAndTheOldOneIsNotHeard() {
        runOnThree();
        assertThat(see("xyz", Health.SUSPECT))
                .as("silence may be a false alarm")
                .isEmpty();

        assertThat(see("xy", Health.STEADY)).containsExactly("stop", "begin a2");

        assertThat(told(queue.begun("a", 2, 40))).containsExactly("run on xy");
        assertThat(Stream.of(FINISHED, CHECKPOINT, BROKEN).flatMap(late -> queue.heard("a", 1, late).stream()))
                .isEmpty();
        assertThat(queue.begun("a", 1, 0)).isEmpty();
        assertThat(queue.status("a").round()).isEqualTo(40);
        assertThat(queue.status("a").notices()).singleElement().asString().contains("checkpoint of round 40");
    }

    @Test
    void aMinoritySideWritesNothingAndStartsNothing() {
        runOnThree();
        submit("b");

        assertThat(see("xyz", Health.OUT)).containsExactly("stop");

        assertThat(Stream.of(FINISHED, CHECKPOINT, BROKEN).flatMap(late -> queue.heard("a", 1, late).stream()))
                .isEmpty();
        assertThat(see("x", Health.OUT)).isEmpty();
        assertThat(see("xyz", Health.SUSPECT)).isEmpty();
        assertThat(see("xyz", Health.STEADY)).containsExactly("begin a2");
    }

    @Test
    void aNodeThatJoinsIsWaitedForAndUsedByTheNextJob() {
        runOnThree();
        submit("b");
        assertThat(see("xyz", Health.GROWING)).isEmpty();
        assertThat(told(queue.heard("a", 1, FINISHED))).containsExactly("stop", "a done");

        assertThat(see("xyzw", Health.STEADY)).containsExactly("begin b1");
        assertThat(told(queue.begun("b", 1, 0))).containsExactly("run on xyzw");
    }

    @Test
    void badInputFailsAtOnceAndAnyOtherFailureOnceNoLostNodeExplainsIt() {
        runOnThree();
        submit("b");
        assertThat(told(queue.heard("a", 1, new JobEvent.Failed("row 3", true))))
                .containsExactly("stop", "a failed", "begin b1");

        assertThat(queue.heard("b", 1, BROKEN)).isEmpty();
        seconds += 7;
        assertThat(see("xyz", Health.SUSPECT)).containsExactly("stop");
        assertThat(see("xy", Health.STEADY)).containsExactly("begin b2");

        assertThat(queue.heard("b", 2, BROKEN)).isEmpty();
        seconds += JobQueue.DOUBT.toSeconds() - 1;
        assertThat(see("xy", Health.STEADY)).isEmpty();
        seconds += 1;
        assertThat(see("xy", Health.STEADY)).containsExactly("stop", "b failed");
    }

    @Test
    void checkpointsAreDroppedWhileTheDiskIsBusy() {
        runOnThree();

        assertThat(told(queue.heard("a", 1, CHECKPOINT))).containsExactly("save");
        assertThat(queue.heard("a", 1, CHECKPOINT)).isEmpty();
        queue.saved("a", 1, "The store is full");
        assertThat(told(queue.heard("a", 1, CHECKPOINT))).containsExactly("save");
        assertThat(queue.status("a").notices()).containsExactly("The store is full");
    }

    @Test
    void cancellingStopsOnlyThatJob() {
        runOnThree();
        submit("b");
        submit("c");

        assertThat(told(queue.cancel("b"))).containsExactly("b cancelled");
        assertThat(told(queue.cancel("a"))).containsExactly("stop", "a cancelled", "begin c1");
        assertThat(queue.cancel("a")).isEmpty();
        assertThat(queue.heard("a", 1, FINISHED)).isEmpty();
        assertThatThrownBy(() -> queue.cancel("none")).hasMessageContaining("no job none");
    }

    @Test
    void aSuccessorGoesOnWhereTheStoreSaysAndGivesUpOnAJobThatKillsNodes() {
        queue = new JobQueue<>(
                List.of(
                        new StoredJob(Samples.job("a", 1), 1, 0, Outcome.of(JobState.DONE, 1, 7, List.of())),
                        new StoredJob(Samples.job("b", 2), JobQueue.MAX_ATTEMPTS - 1, 40, null),
                        new StoredJob(Samples.job("c", 8), 0, 0, null)),
                3,
                2);

        assertThat(queue.statuses()).extracting(JobStatus::round).containsExactly(7, 40, 0);
        assertThat(see("xyz", Health.STEADY)).containsExactly("begin b" + JobQueue.MAX_ATTEMPTS);
        assertThat(see("xy", Health.STEADY)).containsExactly("stop", "b failed", "begin c1");
        assertThat(queue.submit("d", Samples.request("d"), Instant.EPOCH)
                        .orElseThrow()
                        .sequence())
                .isEqualTo(9);
    }

    @Test
    void aStatusIsStrictJsonAndFitsInAFrame() {
        runOnThree();
        IntStream.range(0, 1000)
                .forEach(i -> queue.heard("a", 1, new JobEvent.Notice(i + "\uD83D\uDE00".repeat(5000))));
        queue.heard(
                "a",
                1,
                new JobEvent.Progress(
                        new RoundRecord(3, 1, 2, new double[] {Double.NaN}, Double.POSITIVE_INFINITY, null),
                        Double.NaN,
                        0,
                        0));

        String json = Json.write(queue.status("a"));

        assertThat(json).contains("\"state\":\"running\"", "\"round\":3").doesNotContain("NaN", "Infinity");
        assertThat(json.getBytes(java.nio.charset.StandardCharsets.UTF_8)).hasSizeLessThan(220_000);
    }
}
