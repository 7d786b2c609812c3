package org.eigenpeel.node;

import java.util.concurrent.locks.Lock;
import org.eigenpeel.protocol.Attempt;
import org.eigenpeel.protocol.Reply;
import org.eigenpeel.protocol.WorkerCommand;
import org.eigenpeel.protocol.wire.Messenger;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.method.Pairs;

/** What the actors of one attempt on one node share. */
record NodeAttempt(NodeServices services, WorkerCommand.Enlist order, Lanes lanes, Messenger messenger, Lock turn) {

    Attempt attempt() {
        return order.attempt();
    }

    int node() {
        return order.node();
    }

    Messenger.Delivery reply(Reply reply) {
        return messenger.send(order.coordinator(), reply);
    }

    /** Sends arrays that the recipient closes. When it is on another node it gets a copy, and these are closed here. */
    Messenger.Delivery reply(Reply reply, Pairs arrays) {
        Messenger.Delivery delivery = reply(reply);
        if (!Messenger.isHere(order.coordinator())) {
            arrays.close();
        }
        return delivery;
    }

    /** The shard and its groups share the operator, the estimates and the lanes, so they compute in turn. */
    void compute(Runnable work) {
        turn.lock();
        try {
            lanes.cores().compute(work);
        } finally {
            turn.unlock();
        }
    }
}
