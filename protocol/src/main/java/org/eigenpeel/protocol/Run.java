package org.eigenpeel.protocol;

/** One set of groups and owners within an attempt. Most attempts need only one. */
public record Run(Attempt attempt, int number) {}
