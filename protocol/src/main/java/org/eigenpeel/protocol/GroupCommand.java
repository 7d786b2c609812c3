package org.eigenpeel.protocol;

import org.eigenpeel.solver.method.Orders;

/** To a group. */
public sealed interface GroupCommand permits GroupCommand.Play, GroupCommand.Gather, GroupCommand.Local, TopicMessage {

    record Play(Run run, Orders orders) implements GroupCommand, Message {}

    /** Send the pairs of the owners below {@code upTo}, as of their last finished round. */
    record Gather(Run run, int ticket, int upTo, boolean forResult) implements GroupCommand, Message {}

    /** Messages from its shard and its owners, which never leave the node. */
    non-sealed interface Local extends GroupCommand {}
}
