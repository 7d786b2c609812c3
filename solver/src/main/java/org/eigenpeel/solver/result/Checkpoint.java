package org.eigenpeel.solver.result;

import java.util.List;

/**
 * All that a job needs to go on after a loss: the estimates as of a round, and the rounds that led there.
 *
 * @param estimates a row for each owner that has started; for a stream's summary, one for each of its vectors
 * @param state a stream's eigenvalues, which unlike an exact job's cannot be measured again; otherwise empty
 */
public record Checkpoint(int round, double[][] estimates, List<RoundRecord> history, double[] state) {}
