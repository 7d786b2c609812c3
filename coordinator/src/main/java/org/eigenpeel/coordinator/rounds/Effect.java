package org.eigenpeel.coordinator.rounds;

import java.util.List;
import org.eigenpeel.protocol.GroupCommand;
import org.eigenpeel.solver.method.Pair;
import org.eigenpeel.solver.moments.Moments;
import org.eigenpeel.solver.result.Eigenpairs;
import org.eigenpeel.solver.result.Goals;
import org.jspecify.annotations.Nullable;

/** What round keeping wants done. */
public sealed interface Effect {
    record Send(int group, GroupCommand command) implements Effect {}

    /** A round is over; {@code fraction} guesses how much of the way is done. */
    record Played(Board board, double fraction) implements Effect {}

    /** The estimates, gathered because a checkpoint was asked for. */
    record Save(int round, List<Pair> pairs) implements Effect {}

    /**
     * The run is over.
     *
     * @param missing the components, from 0, that did not meet their goals
     * @param trouble what the run showed to be wrong, if anything
     * @param broken whether the trouble spoils even a set number of rounds
     * @param seen the moments of a stream's rows
     */
    record End(
            int round,
            Eigenpairs pairs,
            Goals goals,
            List<Integer> missing,
            @Nullable String trouble,
            boolean broken,
            Moments seen)
            implements Effect {}
}
