package org.eigenpeel.coordinator.job;

import org.apache.pekko.actor.typed.ActorRef;
import org.eigenpeel.coordinator.plan.Plan;
import org.eigenpeel.coordinator.plan.Planner;
import org.eigenpeel.formats.Input;
import org.eigenpeel.formats.Table;
import org.eigenpeel.protocol.NodeCores;
import org.eigenpeel.protocol.Reply;
import org.eigenpeel.protocol.WorkerCommand;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Lanes;

/** Gets a shard from each worker, and plans for what they can give. */
final class Enlisting implements Phase {
    private final AttemptSetup setup;
    private final Input input;
    private final Arena resources;
    private final NodeCores cores;
    private final ActorRef<Reply> coordinator;
    private final Answers<Reply.Enlisted> enlisted;
    private final long startedAt = System.nanoTime();

    Enlisting(AttemptSetup setup, Input input, ActorRef<Reply> coordinator, Arena resources, NodeCores cores) {
        this.cores = cores;
        this.resources = resources;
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
        if (job.truth() != null) {
            planner.keepToLongSide();
        }
        if (setup.resumeFrom() != null) {
            planner.resume();
        }
        if (job.warmStart() != null) {
            planner.startFromComponents();
        }
        Plan plan = planner.plan();
        Lanes lanes = new Lanes(cores.orElse(enlisted.all().stream()
                .mapToInt(node -> node.capacity().threads())
                .min()
                .orElseThrow()));
        resources.onClose(lanes::close);
        PlannedAttempt planned = new PlannedAttempt(
                setup,
                input,
                planner,
                plan,
                enlisted.all().subList(0, plan.nodes()),
                Starts.of(job, planner.shape().columns(), plan),
                new AttemptLog(setup, startedAt),
                lanes);
        if (input instanceof Table table) {
            table.notices().forEach(planned.log()::notice);
        }
        planner.notices().forEach(planned.log()::notice);
        if (job.warmStart() != null
                && job.settings().method().fromPaper()
                && job.settings().batch() == null) {
            planned.log()
                    .notice(
                            "--method " + job.settings().method().label()
                                    + " does not check that the warm start hides no larger eigenvalue; --method davidson does.");
        }
        setup.tell(new JobEvent.Notice(plan.line()));
        return Loading.start(planned);
    }
}
