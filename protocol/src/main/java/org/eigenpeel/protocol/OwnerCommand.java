package org.eigenpeel.protocol;

/** To an owner. */
public sealed interface OwnerCommand permits Bulletin, OwnerCommand.Local {
    /** Messages from its group, which never leave the node. */
    non-sealed interface Local extends OwnerCommand {}
}
