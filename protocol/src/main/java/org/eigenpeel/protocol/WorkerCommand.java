package org.eigenpeel.protocol;

import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.receptionist.ServiceKey;

/** To a node's worker. */
public sealed interface WorkerCommand {
    ServiceKey<WorkerCommand> KEY = ServiceKey.create(WorkerCommand.class, "eigenpeel-worker");

    /** Start a shard for this attempt, as node number {@code node}, and keep it for as long as the coordinator lives. */
    record Enlist(Attempt attempt, int node, ActorRef<Reply> coordinator) implements WorkerCommand, Message {}

    /** The worker's own messages. */
    non-sealed interface Local extends WorkerCommand {}
}
