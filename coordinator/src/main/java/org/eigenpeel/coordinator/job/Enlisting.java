package org.eigenpeel.coordinator.job;

import java.util.List;
import org.apache.pekko.actor.typed.ActorRef;
import org.eigenpeel.coordinator.plan.Plan;
import org.eigenpeel.coordinator.plan.Planner;
import org.eigenpeel.data.Input;
import org.eigenpeel.data.Table;
import org.eigenpeel.protocol.Reply;
import org.eigenpeel.protocol.ShardCommand;
import org.eigenpeel.protocol.WorkerCommand;

/** Gets a shard from each worker, and plans for what they can give. */
final class Enlisting implements Phase {
    private final Assignment assignment;
    private final Input input;
    private final ActorRef<Reply> coordinator;
    private final Answers<Reply.Enlisted> enlisted;
    private final long startedAt = System.nanoTime();

    Enlisting(Assignment assignment, Input input, ActorRef<Reply> coordinator) {
        this.assignment = assignment;
        this.input = input;
        this.coordinator = coordinator;
        enlisted = new Answers<>(assignment.workers().size());
    }

    @Override
    public void ask() {
        enlisted.silent()
                .forEach(node -> assignment
                        .post()
                        .send(
                                assignment.workers().get(node),
                                new WorkerCommand.Enlist(assignment.attempt(), node, coordinator)));
    }

    @Override
    public Phase on(Reply reply) {
        if (reply instanceof Reply.Enlisted node && node.attempt().equals(assignment.attempt())) {
            enlisted.put(node.node(), node);
        }
        if (!enlisted.isComplete()) {
            return this;
        }
        Job job = assignment.job();
        Planner planner = new Planner(
                input,
                job.readOptions(),
                job.settings(),
                enlisted.all().stream().map(Reply.Enlisted::capacity).toList());
        Plan plan = planner.plan();
        List<ActorRef<ShardCommand>> shards = enlisted.all().stream()
                .limit(plan.nodes())
                .map(Reply.Enlisted::shard)
                .toList();
        Setting setting = new Setting(
                assignment,
                input,
                planner,
                plan,
                shards,
                Starts.of(job, planner.shape().columns(), plan),
                new Journal(assignment, startedAt));
        if (input instanceof Table table) {
            table.notices().forEach(setting.journal()::notice);
        }
        planner.notices().forEach(setting.journal()::notice);
        assignment.tell(new JobEvent.Notice(plan.line()));
        return Loading.start(setting);
    }
}
