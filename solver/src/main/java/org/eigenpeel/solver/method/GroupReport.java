package org.eigenpeel.solver.method;

import java.util.List;

/**
 * What a group says after a round.
 *
 * @param owners those that have started, from its first on
 * @param products vectors multiplied in this run so far
 * @param steps the steps that the round had, which fall short only when a stream ends
 */
public record GroupReport(int round, List<OwnerStatus> owners, Search search, long products, int steps) {

    /**
     * What a search space knows that its owners do not.
     *
     * @param lowest the lowest eigenvalue seen so far, or 0 if that is lower
     * @param guards the guards' Ritz values; a probe by magnitude has one from each end first
     * @param probe as in {@link Orders}, when the guards are such a search's, or else 0
     * @param depth about the degree of the polynomials in Σ that the space has reached
     */
    public record Search(double lowest, double[] guards, double[] guardResiduals, int probe, int depth) {
        public static final Search NONE = new Search(0, new double[0], new double[0], 0, 0);
    }
}
