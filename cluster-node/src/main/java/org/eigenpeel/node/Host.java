package org.eigenpeel.node;

import java.util.Map;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.pubsub.Topic;
import org.eigenpeel.formats.Input;
import org.eigenpeel.protocol.Bulletin;
import org.eigenpeel.protocol.wire.Messenger;
import org.eigenpeel.solver.linalg.Natives;

/** What all jobs on a node share. */
record Host(ActorRef<Topic.Command<Bulletin>> topic, Messenger messenger, Natives natives, Map<String, Input> given) {}
