package org.eigenpeel.protocol;

/** One try at a job. A loss of nodes ends it, and a higher number takes over. */
public record Attempt(String job, int number) {}
