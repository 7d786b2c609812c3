package org.eigenpeel.node;

import org.eigenpeel.protocol.Attempt;
import org.eigenpeel.protocol.Reply;
import org.eigenpeel.protocol.WorkerCommand;
import org.eigenpeel.solver.linalg.Lanes;

/** What the actors of one attempt on one node share. */
record Station(Host host, WorkerCommand.Enlist order, Lanes lanes) {
    Attempt attempt() {
        return order.attempt();
    }

    int node() {
        return order.node();
    }

    void reply(Reply reply) {
        host.messenger().send(order.coordinator(), reply);
    }
}
