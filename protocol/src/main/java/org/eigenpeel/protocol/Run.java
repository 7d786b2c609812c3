package org.eigenpeel.protocol;

/** One set of groups and owners within an attempt. There are several stages only when K grows to reach a variance. */
public record Run(Attempt attempt, int stage) {}
