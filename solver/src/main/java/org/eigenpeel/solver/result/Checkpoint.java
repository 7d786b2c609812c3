package org.eigenpeel.solver.result;

import java.util.List;

/** All that a job needs to go on after a loss: the K estimates (K × d) as of a round, and the rounds that led there. */
public record Checkpoint(int round, double[][] estimates, List<RoundRecord> history) {}
