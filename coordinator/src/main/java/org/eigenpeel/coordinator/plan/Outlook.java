package org.eigenpeel.coordinator.plan;

/**
 * What the rounds so far say about the rest of a job.
 *
 * @param components the least number that it needs
 * @param products the vectors that have been multiplied
 * @param fraction a guess at how much of the way is done
 */
public record Outlook(int components, long products, double fraction) {
    // The first rounds say little of the pace.
    private static final double LEAST_FRACTION = 0.1;

    /** The seconds of rounds that this plan, for as many components, has still to come. */
    double secondsLeft(CandidatePlan plan) {
        double expected = plan.roundsSeconds();
        double spent = expected * (double) products / plan.products();
        double done = Math.max(LEAST_FRACTION, fraction);
        return spent < expected ? expected - spent : spent * (1 - done) / done;
    }
}
