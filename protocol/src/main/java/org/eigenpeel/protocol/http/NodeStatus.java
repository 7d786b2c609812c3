package org.eigenpeel.protocol.http;

/** A member that is up, by its {@code HOST:PORT}, as the node that answers sees it. */
public record NodeStatus(String address, boolean coordinator, boolean reachable, long memoryBytes, int threads) {}
