package org.eigenpeel.server.queue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.pekko.actor.testkit.typed.javadsl.TestInbox;
import org.eigenpeel.coordinator.job.Demand;
import org.eigenpeel.coordinator.job.JobEvent;
import org.eigenpeel.protocol.Capacity;
import org.eigenpeel.protocol.WorkerCommand;
import org.eigenpeel.protocol.http.JobState;
import org.eigenpeel.protocol.http.JobStatus;
import org.eigenpeel.protocol.http.Json;
import org.eigenpeel.protocol.http.Refusal;
import org.eigenpeel.server.queue.ClusterView.Health;
import org.eigenpeel.server.store.JobRecord;
import org.eigenpeel.server.store.Samples;
import org.eigenpeel.server.store.StoredJob;
import org.eigenpeel.solver.result.RoundRecord;
import org.junit.jupiter.api.Test;

/** Scripts events against the queue. Sizing and the store answer at once, and each node is a letter. */
class JobQueueTest {
    private static final JobEvent FINISHED = new JobEvent.Finished(Samples.solution(4));
    private static final JobEvent BROKEN = new JobEvent.Failed("a stream broke", false);
    private static final Demand ALL = new Demand(3, 16, false);

    private final Map<String, WorkerNode> nodes = new HashMap<>();
    private final Map<String, Demand> demands = new HashMap<>();
    private final List<QueueEffect> effects = new ArrayList<>();
    private JobTable jobs = new JobTable(List.of(), 99, 99);
    private JobQueue queue = new JobQueue(jobs, effects::add);
    private ClusterView view = new ClusterView(nodes("xyz"), List.of(), Health.STEADY);
    private int leastNodes = 1;
    private String probeFault;
    private String writeFault;
    private long seconds;

    private List<WorkerNode> nodes(String letters) {
        return letters.chars()
                .mapToObj(letter -> nodes.computeIfAbsent(
                        Character.toString(letter),
                        name -> new WorkerNode(
                                name,
                                new Capacity(1 << 30, 1 << 28, 1),
                                TestInbox.<WorkerCommand>create().getRef())))
                .toList();
    }

    /** Carries out effects until there are none, and says what they were. */
    private List<String> settle() {
        List<String> told = new ArrayList<>();
        while (true) {
            queue.update(view, probeFault, Duration.ofSeconds(seconds), Instant.ofEpochSecond(seconds));
            if (effects.isEmpty()) {
                return told;
            }
            carryOut(effects.remove(0), told);
        }
    }

    private void carryOut(QueueEffect effect, List<String> told) {
        if (effect instanceof QueueEffect.Size size && size.cluster().size() < leastNodes) {
            queue.notSized(size, new JobEvent.Failed("does not fit", true));
        } else if (effect instanceof QueueEffect.Size size) {
            Demand demand = demands.getOrDefault(size.job().id(), ALL);
            queue.sized(
                    size, new Demand(Math.min(demand.nodes(), size.cluster().size()), demand.parts(), demand.small()));
        } else if (effect instanceof QueueEffect.Begin begin && writeFault != null) {
            queue.notStored(begin.job().id(), begin, writeFault);
        } else if (effect instanceof QueueEffect.Begin begin) {
            String id = begin.job().id();
            told.add(id + begin.attempt() + " on "
                    + queue.begun(id, begin.attempt(), null).nodes().stream()
                            .map(WorkerNode::address)
                            .collect(Collectors.joining()));
        } else if (effect instanceof QueueEffect.End end && writeFault != null) {
            queue.notStored(end.id(), end, writeFault);
        } else if (effect instanceof QueueEffect.End end) {
            queue.ended(end.id(), end.outcome());
            told.add(end.id() + " " + end.outcome().state().label());
        } else if (effect instanceof QueueEffect.Save save) {
            queue.saved(save, writeFault);
            told.add("save " + save.checkpoint().round());
        } else {
            told.add(
                    effect instanceof QueueEffect.Stop stop
                            ? "stop " + stop.id()
                            : "forget " + ((QueueEffect.Forget) effect).id());
        }
    }

    private List<String> see(String reachable, String unreachable, Health health) {
        List<String> told = glimpse(reachable, unreachable, health);
        if (!unreachable.isEmpty()) {
            told.addAll(after(Duration.ofSeconds(1)));
        }
        return told;
    }

    private List<String> glimpse(String reachable, String unreachable, Health health) {
        view = new ClusterView(nodes(reachable), nodes(unreachable), health);
        return settle();
    }

    private List<String> see(String reachable, String unreachable) {
        return see(reachable, unreachable, Health.STEADY);
    }

    private List<String> submit(String id, Demand demand) {
        demands.put(id, demand);
        jobs.accepted(jobs.submit(id, Samples.request(id), Instant.EPOCH).orElseThrow());
        return settle();
    }

    private List<String> hear(String id, JobEvent event) {
        queue.heard(id, queue.status(id).attempt(), event);
        return settle();
    }

    private List<String> cancel(String id) {
        queue.cancel(id);
        return settle();
    }

    private List<String> after(Duration time) {
        seconds += time.toSeconds();
        return settle();
    }

    private static JobEvent checkpoint(int round) {
        return new JobEvent.Checkpointed(Samples.checkpoint(round));
    }

    @Test
    void jobsThatNeedAllMemoryTakeTurnsAndShowTheirPlaceAndTimes() {
        assertThat(submit("a", ALL)).containsExactly("a1 on xyz");
        assertThat(submit("c", ALL)).isEmpty();
        assertThat(submit("b", ALL)).isEmpty();
        assertThat(Stream.of("a", "c", "b").map(id -> queue.status(id).queuePosition()))
                .containsExactly(null, 1, 2);
        assertThat(queue.status("b").waitingFor()).startsWith("memory");

        seconds = 61;
        settle();
        queue.heard("a", 1, FINISHED);
        queue.cancel("a");

        assertThat(queue.status("a").state()).as("until it is stored").isEqualTo(JobState.RUNNING);
        assertThat(settle()).containsExactly("stop a", "a done", "c1 on xyz");
        assertThat(queue.status("a"))
                .extracting(JobStatus::started, JobStatus::ended)
                .containsExactly("1970-01-01T00:00:00Z", "1970-01-01T00:01:01Z");
    }

    @Test
    void jobsSpreadOverTheNodesThatHaveMemory() {
        assertThat(submit("a", new Demand(1, 10, false))).containsExactly("a1 on x");
        assertThat(submit("b", new Demand(2, 12, false))).containsExactly("b1 on yz");
        assertThat(submit("c", new Demand(1, 6, false))).containsExactly("c1 on x");
        assertThat(submit("d", new Demand(1, 5, false))).isEmpty();
        assertThat(cancel("b")).containsExactly("stop b", "b cancelled", "d1 on y");
    }

    @Test
    void aSmallJobPassesEverythingAndAnotherOnlyWithMemoryThatNoEarlierJobNeeds() {
        submit("a", new Demand(3, 6, false));
        assertThat(submit("large", new Demand(3, 13, false))).isEmpty();
        assertThat(submit("b", new Demand(3, 2, false))).containsExactly("b1 on xyz");
        assertThat(submit("c", new Demand(3, 2, false))).isEmpty();
        assertThat(submit("s", new Demand(1, 2, true))).containsExactly("s1 on x");

        assertThat(hear("a", FINISHED)).containsExactly("stop a", "a done", "large1 on xyz");
        assertThat(submit("t", new Demand(1, 2, true))).containsExactly("t1 on x");
        assertThat(submit("u", new Demand(1, 2, true))).isEmpty();
        assertThat(hear("s", FINISHED)).containsExactly("stop s", "s done", "u1 on x");
    }

    @Test
    void noNodeIsOverbookedAndTheOldestJobNeverWaitsForALaterOne() {
        Random random = new Random(1);
        for (int step = 0; step < 2000; step++) {
            List<QueuedJob> running =
                    jobs.unfinished().stream().filter(job -> !job.isWaiting()).toList();
            if (running.isEmpty() || (jobs.unfinished().size() < 20 && random.nextInt(3) > 0)) {
                submit(
                        "j" + step,
                        new Demand(1 + random.nextInt(3), 1 + random.nextInt(1 + random.nextInt(16)), false));
            } else {
                hear(running.get(random.nextInt(running.size())).id(), FINISHED);
            }
            List<JobStatus> all = jobs.unfinished().stream()
                    .map(job -> queue.status(job.id()))
                    .toList();
            assertThat(all.stream().limit(1)).allMatch(oldest -> oldest.state() == JobState.RUNNING);
            assertThat(nodes.keySet())
                    .allMatch(node -> all.stream()
                                    .filter(job -> job.nodes().contains(node))
                                    .mapToDouble(JobStatus::memoryShare)
                                    .sum()
                            <= 1);
        }
    }

    @Test
    void aJobThatRunsShortOfMemoryGetsWholeNodesOnce() {
        JobEvent tooLarge = new JobEvent.Failed("The job does not fit in memory. Raise --memory", true);
        submit("a", new Demand(3, 2, false));

        assertThat(hear("a", tooLarge)).containsExactly("stop a", "a2 on xyz");
        assertThat(queue.status("a").memoryShare()).isEqualTo(1);
        assertThat(hear("a", tooLarge)).containsExactly("stop a", "a failed");
    }

    @Test
    void aFileNamedMemoryIsNoLackOfIt() {
        submit("a", new Demand(3, 2, false));

        assertThat(hear("a", new JobEvent.Failed("memory.csv, line 9: 'x' is not a number", true)))
                .containsExactly("stop a", "a failed");
    }

    @Test
    void aCoordinatorThatLosesTheOthersOneByOneRestartsNothing() {
        submit("a", ALL);

        assertThat(glimpse("xy", "z", Health.STEADY)).isEmpty();
        assertThat(see("x", "yz", Health.CUT_OFF)).isEmpty();
        assertThat(queue.status("a").attempt()).isEqualTo(1);
    }

    @Test
    void nodesThatAreLostTogetherCostOneRestart() {
        see("vwxyz", "");
        submit("a", new Demand(5, 16, false));

        assertThat(glimpse("vwxy", "z", Health.STEADY)).isEmpty();
        assertThat(see("vwx", "yz")).containsExactly("stop a", "a2 on vwx");
    }

    @Test
    void submittingAgainMakesNoSecondJob() {
        JobRecord job = jobs.submit("a", Samples.request("a"), Instant.EPOCH).orElseThrow();
        assertThatThrownBy(() -> submit("a", ALL))
                .isInstanceOfSatisfying(
                        Refusal.class, refusal -> assertThat(refusal.status()).isEqualTo(503));
        jobs.accepted(job);

        assertThat(jobs.submit("a", Samples.request("a"), Instant.MAX)).isEmpty();
        assertThatThrownBy(() -> jobs.submit("a", Samples.request("other"), Instant.EPOCH))
                .hasMessageContaining("pick a new id");
        assertThat(jobs.all()).hasSize(1);
    }

    @Test
    void theQueueAndTheRecordAreBounded() {
        jobs = new JobTable(List.of(), 3, 2);
        queue = new JobQueue(jobs, effects::add);
        List.of("a", "b", "c").forEach(id -> submit(id, ALL));
        assertThatThrownBy(() -> submit("d", ALL)).hasMessageContaining("The queue is full: 3 jobs");

        assertThat(cancel("b")).containsExactly("b cancelled");
        assertThat(cancel("c")).containsExactly("c cancelled");
        assertThat(cancel("a"))
                .as("the job that has just ended is kept for its client")
                .containsExactly("stop a", "a cancelled", "forget b");
        assertThat(cancel("a")).isEmpty();
        assertThat(hear("a", FINISHED)).isEmpty();
        assertThatThrownBy(() -> queue.cancel("b")).hasMessageContaining("no job b");
    }

    @Test
    void anUnreachableNodeRestartsOnlyItsOwnJobsAndTheOldAttemptIsNotHeard() {
        submit("a", new Demand(3, 2, false));
        submit("b", new Demand(1, 2, false));

        assertThat(see("xy", "z")).containsExactly("stop a", "a2 on yx");

        Stream.of(FINISHED, checkpoint(5), BROKEN).forEach(late -> queue.heard("a", 1, late));
        assertThat(queue.begun("a", 1, null)).isNull();
        assertThat(see("xy", "")).isEmpty();
        assertThat(queue.status("a").notices()).contains("Attempt 1 lost z");
    }

    @Test
    void pausesRestartAJobOnlyOnce() {
        submit("a", ALL);
        assertThat(see("xy", "z")).containsExactly("stop a", "a2 on xy");

        for (int pause = 0; pause < 20; pause++) {
            assertThat(see("xyz", "")).isEmpty();
            assertThat(see("x", "yz", Health.CUT_OFF)).isEmpty();
            assertThat(see("xz", "y")).isEmpty();
        }

        assertThat(queue.status("a").waitingFor()).isEqualTo("an answer from y");
        assertThat(see("xz", "")).containsExactly("stop a", "a3 on xz");
    }

    @Test
    void aJobThatNeedsAnUnreachableNodeFailsOnlyOnceThatIsDowned() {
        leastNodes = 3;
        submit("a", ALL);

        assertThat(see("xy", "z")).containsExactly("stop a");
        assertThat(queue.status("a").waitingFor()).isEqualTo("an answer from z");
        assertThat(see("xyz", "")).containsExactly("a2 on xyz");
        assertThat(see("xy", "")).containsExactly("stop a", "a failed");
    }

    @Test
    void nothingStartsWhileNodesJoinOrThisOneIsCutOffOrLeaving() {
        see("xy", "", Health.GROWING);
        assertThat(submit("a", ALL)).isEmpty();
        assertThat(queue.status("a").waitingFor()).isEqualTo("nodes to join");
        assertThat(see("x", "yz", Health.CUT_OFF)).isEmpty();
        assertThat(see("xyz", "")).containsExactly("a1 on xyz");
        assertThat(see("", "", Health.LEAVING)).containsExactly("stop a");
    }

    @Test
    void badInputFailsAtOnceAndAnyOtherFailureOnceNoLostNodeExplainsIt() {
        submit("a", ALL);
        submit("b", ALL);
        assertThat(hear("a", new JobEvent.Failed("row 3", true))).containsExactly("stop a", "a failed", "b1 on xyz");

        assertThat(hear("b", BROKEN)).isEmpty();
        assertThat(see("xy", "z")).containsExactly("stop b", "b2 on xy");

        assertThat(hear("b", BROKEN)).isEmpty();
        assertThat(after(JobQueue.DOUBT.minusSeconds(1))).isEmpty();
        assertThat(after(Duration.ofSeconds(1))).containsExactly("stop b", "b failed");
    }

    @Test
    void checkpointsAreDroppedWhileOneIsBeingWrittenAndFailWithOneNotice() {
        submit("a", ALL);
        queue.heard("a", 1, checkpoint(5));
        assertThat(hear("a", checkpoint(6))).containsExactly("save 5");

        for (int round = 7; round < 10; round++) {
            writeFault = "Fault " + round;
            assertThat(hear("a", checkpoint(round))).containsExactly("save " + round);
        }
        assertThat(queue.status("a").notices()).containsExactly("A checkpoint could not be saved. Fault 7");
    }

    @Test
    void theQueueWaitsForTheStoreAndLosesNothing() {
        Demand half = new Demand(3, 8, false);
        submit("a", half);
        writeFault = "Full";
        submit("b", half);
        probeFault = "Full";
        submit("c", half);
        submit("d", half);
        assertThat(hear("a", FINISHED)).containsExactly("stop a");
        cancel("d");
        IntStream.range(0, 50)
                .forEach(i -> assertThat(after(JobQueue.STORE_RETRY)).isEmpty());
        assertThat(List.of("a", "b", "c"))
                .allMatch(id -> queue.status(id).waitingFor().equals("the store. Full"));
        assertThat(queue.status("d").state()).isEqualTo(JobState.CANCELLED);

        writeFault = null;
        probeFault = null;

        assertThat(after(JobQueue.STORE_RETRY)).containsExactly("a done", "b1 on xyz", "d cancelled", "c1 on xyz");
    }

    @Test
    void aResultThatWaitsForTheStoreCanBeCancelled() {
        submit("a", ALL);
        writeFault = "Full";
        hear("a", FINISHED);
        writeFault = null;

        assertThat(cancel("a")).containsExactly("a cancelled");
        assertThat(after(JobQueue.STORE_RETRY)).isEmpty();
    }

    @Test
    void aSuccessorGivesUpOnlyOnAJobThatLosesNodesWithoutProgress() {
        int last = JobQueue.MAX_ATTEMPTS - 1;
        jobs = new JobTable(
                List.of(
                        new StoredJob(Samples.job("a", 2), last, 0, 0, null, null),
                        new StoredJob(Samples.job("b", 8), 30, 40, 30 - last, null, null)),
                3,
                2);
        queue = new JobQueue(jobs, effects::add);

        assertThat(settle()).containsExactly("a10 on xyz");
        assertThat(see("xy", "")).containsExactly("stop a", "a failed", "b31 on xy");
        hear("b", checkpoint(41));
        assertThat(see("x", "")).containsExactly("stop b", "b32 on x");
        assertThat(jobs.submit("d", Samples.request("d"), Instant.EPOCH)
                        .orElseThrow()
                        .sequence())
                .isEqualTo(9);
    }

    @Test
    void aStatusIsStrictJsonAndFitsInAFrame() {
        submit("a", ALL);
        for (int i = 1; i <= 10_000; i++) {
            queue.heard("a", 1, new JobEvent.Notice(i + "\uD83D\uDE00".repeat(1300)));
            queue.heard(
                    "a", 1, new JobEvent.Progress(new RoundRecord(i, 1, 2, new double[] {1.0 / i}, 1, null), 0, 0, 1));
        }
        double[] residuals = {0, 0, 1, Double.NaN};
        queue.heard(
                "a",
                1,
                new JobEvent.Progress(
                        new RoundRecord(10_001, 1, 2, residuals, Double.POSITIVE_INFINITY, null), Double.NaN, 2, 7));

        JobStatus.Solving solving = queue.status("a").progress().solving();
        assertThat(solving.owners()).isEqualTo(new JobStatus.Owners(2, 1, 4));
        assertThat(solving.history()).hasSizeBetween(64, 128).allMatch(point -> point.worst() == 1.0 / point.round());
        String json = Json.write(queue.status("a"));
        assertThat(json).contains("\"state\":\"running\"", "\"round\":10001").doesNotContain("NaN", "Infinity");
        assertThat(json.getBytes(StandardCharsets.UTF_8)).hasSizeLessThan(220_000);
    }
}
