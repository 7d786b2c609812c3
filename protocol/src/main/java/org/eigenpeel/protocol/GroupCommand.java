package org.eigenpeel.protocol;

import org.eigenpeel.solver.method.Orders;

/** To a group. */
public sealed interface GroupCommand {
    /** Play a round. */
    record Go(Run run, Orders orders) implements GroupCommand, Message {}

    /** Send the owners' pairs as of their last finished round. */
    record Gather(Run run, int ticket) implements GroupCommand, Message {}

    /** Say again that the group is there. */
    record Hail() implements GroupCommand {}

    /** Messages between a group and its owners, which never leave the node. */
    non-sealed interface Local extends GroupCommand {}
}
