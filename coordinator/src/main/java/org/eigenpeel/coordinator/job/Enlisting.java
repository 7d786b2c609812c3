package org.eigenpeel.coordinator.job;

import java.util.List;
import org.apache.pekko.actor.typed.ActorRef;
import org.eigenpeel.coordinator.plan.Plan;
import org.eigenpeel.coordinator.plan.Planner;
import org.eigenpeel.formats.Input;
import org.eigenpeel.formats.Table;
import org.eigenpeel.protocol.Reply;
import org.eigenpeel.protocol.ShardCommand;
import org.eigenpeel.protocol.WorkerCommand;

/** Gets a shard from each worker, and plans for what they can give. */
final class Enlisting implements Phase {
    private final AttemptSetup setup;
    private final Input input;
    private final ActorRef<Reply> coordinator;
    private final Answers<Reply.Enlisted> enlisted;
    private final long startedAt = System.nanoTime();

    Enlisting(AttemptSetup setup, Input input, ActorRef<Reply> coordinator) {
        this.setup = setup;
        this.input = input;
        this.coordinator = coordinator;
        enlisted = new Answers<>(setup.workers().size());
    }

    @Override
    public void ask() {
        enlisted.silent()
                .forEach(node -> setup.messenger()
                        .send(setup.workers().get(node), new WorkerCommand.Enlist(setup.attempt(), node, coordinator)));
    }

    @Override
    public Phase on(Reply reply) {
        if (reply instanceof Reply.Enlisted node && node.attempt().equals(setup.attempt())) {
            enlisted.put(node.node(), node);
        }
        if (!enlisted.isComplete()) {
            return this;
        }
        Job job = setup.job();
        Planner planner = new Planner(
                input,
                job.readOptions(),
                job.settings(),
                enlisted.all().stream()
                        .map(node -> Demand.share(node.capacity(), setup.parts()))
                        .toList());
        Plan plan = planner.plan();
        List<ActorRef<ShardCommand>> shards = enlisted.all().stream()
                .limit(plan.nodes())
                .map(Reply.Enlisted::shard)
                .toList();
        PlannedAttempt planned = new PlannedAttempt(
                setup,
                input,
                planner,
                plan,
                shards,
                Starts.of(job, planner.shape().columns(), plan),
                new AttemptLog(setup, startedAt));
        if (input instanceof Table table) {
            table.notices().forEach(planned.log()::notice);
        }
        planner.notices().forEach(planned.log()::notice);
        setup.tell(new JobEvent.Notice(plan.line()));
        return Loading.start(planned);
    }
}
