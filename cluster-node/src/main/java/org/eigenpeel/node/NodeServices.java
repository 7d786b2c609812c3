package org.eigenpeel.node;

import java.util.Map;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.pubsub.Topic;
import org.eigenpeel.formats.Input;
import org.eigenpeel.protocol.Message;
import org.eigenpeel.solver.linalg.Natives;

/** What all jobs on a node share. */
record NodeServices(ActorRef<Topic.Command<Message>> topic, Natives natives, Map<String, Input> given) {}
