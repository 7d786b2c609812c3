package org.eigenpeel.server.queue;

import org.apache.pekko.actor.typed.ActorRef;
import org.eigenpeel.protocol.Capacity;
import org.eigenpeel.protocol.WorkerCommand;

/** A member that can compute. One that restarts at the same address has another {@code worker}. */
record WorkerNode(String address, Capacity capacity, ActorRef<WorkerCommand> worker) {}
