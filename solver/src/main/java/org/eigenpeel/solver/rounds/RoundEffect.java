package org.eigenpeel.solver.rounds;

import java.util.List;
import org.eigenpeel.solver.method.Orders;
import org.eigenpeel.solver.result.Eigenpairs;
import org.eigenpeel.solver.result.Goals;
import org.jspecify.annotations.Nullable;

/** What {@link Rounds} wants done. */
public sealed interface RoundEffect {

    record Play(int group, Orders orders) implements RoundEffect {}

    /** Ask a group for its pairs; see {@code GroupRoutine.pairs}. */
    record Gather(int group, int ticket, int upTo, boolean forResult) implements RoundEffect {}

    /** A round is over. The job wants {@code owners} so far, and {@code fraction} guesses how much of the way is done. */
    record Played(RoundReports reports, int owners, double fraction) implements RoundEffect {}

    /** The estimates, gathered because a checkpoint was asked for; {@code values} are a stream's. */
    record Save(int round, double[][] vectors, double[] values) implements RoundEffect {}

    /** Start another run from these vectors: the locked ones have proved too inexact, or more owners are needed. */
    record Refine(RunSetup run, double[][] vectors) implements RoundEffect {}

    /**
     * The run is over.
     *
     * @param missing the components, from 0, that did not meet their goals
     * @param trouble what the run showed to be wrong, if anything
     * @param broken whether the trouble spoils even a set number of rounds
     */
    record End(
            int round,
            Eigenpairs pairs,
            Goals goals,
            List<Integer> missing,
            @Nullable String trouble,
            boolean broken) implements RoundEffect {}
}
