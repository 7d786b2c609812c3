package org.eigenpeel.solver.method;

import org.eigenpeel.solver.settings.Schedule;
import org.eigenpeel.solver.settings.SolverSettings;

/**
 * What the coordinator hands out for a round. Owners count from 0.
 *
 * @param opening the first round of a run, before which nothing was published
 * @param firstMoving owners below this stand still
 * @param firstWaiting owners from this on are not wanted yet
 * @param published owners below this published in the last round, or have locked
 * @param locks whether the last group's owners have to lock too
 * @param probe when above 0, the number of the search for a missed eigenvalue that is under way
 */
public record Orders(
        int round,
        boolean opening,
        int firstMoving,
        int firstWaiting,
        int published,
        Spectrum spectrum,
        boolean locks,
        int probe) {

    /** For the methods whose owners all publish in every round, and never lock. */
    public static Orders moving(int round, boolean opening, int from, int to, int owners) {
        return new Orders(round, opening, from, to, opening ? 0 : owners, Spectrum.NONE, false, 0);
    }

    /** The paper's schedules as far as the round alone decides them: owner k starts in round k, or has the k-th share of L. */
    public static Orders byRound(SolverSettings settings, int owners, int round, boolean opening) {
        if (settings.schedule() == Schedule.SEQUENTIAL && settings.rounds() != null) {
            int owner = (int) ((round - 1L) * owners / settings.rounds());
            return moving(round, opening, owner, owner + 1, owners);
        }
        return moving(round, opening, 0, Math.min(round, owners), owners);
    }

    public boolean moves(int owner) {
        return owner >= firstMoving && owner < firstWaiting;
    }
}
