package org.eigenpeel.engine;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.eigenpeel.coordinator.job.Job;
import org.eigenpeel.coordinator.job.JobCoordinator;
import org.eigenpeel.coordinator.job.JobEvent;
import org.eigenpeel.formats.Input;
import org.eigenpeel.node.Worker;
import org.eigenpeel.protocol.Reply;
import org.eigenpeel.protocol.WorkerCommand;

/** The guardian of a local actor system: the parent of its worker, and of a coordinator for each job. */
final class Dispatcher {
    private final ActorContext<Command> context;
    private final ActorRef<WorkerCommand> worker;
    private final Map<String, ActorRef<?>> coordinators = new HashMap<>();

    sealed interface Command {}

    /** {@code whenOver} runs once nothing touches the input any more, so that the caller may close or free it. */
    record Start(Job job, Input input, Consumer<JobEvent> listener, Runnable whenOver) implements Command {}

    record Stop(String job) implements Command {}

    private record CoordinatorGone(Start start) implements Command {}

    private Dispatcher(ActorContext<Command> context, ActorRef<WorkerCommand> worker) {
        this.context = context;
        this.worker = worker;
    }

    static Behavior<Command> create(Behavior<WorkerCommand> worker) {
        return Behaviors.setup(
                context -> Behaviors.receiveMessage(new Dispatcher(context, context.spawn(worker, "worker"))::on));
    }

    private Behavior<Command> on(Command command) {
        if (command instanceof Start start) {
            String id = start.job().id();
            ActorRef<Reply> coordinator = context.spawn(
                    JobCoordinator.create(start.job(), start.input(), List.of(worker), start.listener()), id);
            coordinators.put(id, coordinator);
            context.watchWith(coordinator, new CoordinatorGone(start));
        } else if (command instanceof Stop stop && coordinators.containsKey(stop.job())) {
            context.stop(coordinators.get(stop.job()));
        } else if (command instanceof CoordinatorGone gone) {
            String id = gone.start().job().id();
            coordinators.remove(id);
            worker.tell(new Worker.WhenFree(id, gone.start().whenOver()));
        }
        return Behaviors.same();
    }
}
