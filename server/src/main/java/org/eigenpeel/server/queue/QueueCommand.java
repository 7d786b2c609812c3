package org.eigenpeel.server.queue;

import org.apache.pekko.actor.typed.ActorRef;
import org.eigenpeel.protocol.Message;
import org.eigenpeel.protocol.http.Json;
import org.eigenpeel.protocol.http.Refusal;

/** What the singleton is told. */
public sealed interface QueueCommand {
    /** From the API of any node. Asking twice does no harm. */
    sealed interface Request extends QueueCommand, Message {
        ActorRef<Answer> replyTo();
    }

    record Submit(String id, String requestJson, ActorRef<Answer> replyTo) implements Request {}

    record GetStatus(String id, ActorRef<Answer> replyTo) implements Request {}

    record Cancel(String id, ActorRef<Answer> replyTo) implements Request {}

    record Delete(String id, ActorRef<Answer> replyTo) implements Request {}

    /** For the summaries of the newest jobs, oldest first. */
    record ListJobs(ActorRef<Answer> replyTo) implements Request {}

    /** For the queue's lines of the Prometheus page. */
    record GetMetrics(ActorRef<Answer> replyTo) implements Request {}

    /** An HTTP status and body, so that the node that asked need not know every field of the node that answers. */
    record Answer(int status, String body) implements Message {
        public static final int OK = 200;
        public static final int CREATED = 201;

        public static Answer json(int status, Object body) {
            return new Answer(status, Json.write(body));
        }

        public static Answer refusing(Refusal refusal) {
            return json(refusal.status(), new Refusal.Body(refusal.reason()));
        }
    }

    /**
     * Work of the singleton's own that has come back from another thread. It never leaves the node.
     *
     * @param mayStartJobs false for an attempt's events, which come too often to go through the queue after each
     */
    record Resume(Runnable rest, boolean mayStartJobs) implements QueueCommand {
        Resume(Runnable rest) {
            this(rest, true);
        }
    }

    /** The singleton is to move to another node. */
    record HandOver() implements QueueCommand {}
}
