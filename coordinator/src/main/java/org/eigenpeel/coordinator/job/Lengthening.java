package org.eigenpeel.coordinator.job;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.eigenpeel.protocol.Reply;
import org.eigenpeel.protocol.ShardCommand;
import org.eigenpeel.protocol.wire.Messenger;
import org.eigenpeel.solver.result.Eigenpairs;
import org.eigenpeel.solver.rounds.RoundEffect;
import org.jspecify.annotations.Nullable;

/** Has the shards turn the short side's eigenvectors into those of Σ, and holds these to the goals. */
final class Lengthening implements Phase {

    private static final int FEW_ROWS = 10;
    private static final double ONE_ROWS_SHARE = 0.8;

    private final PlannedAttempt planned;
    private final RoundEffect.End end;
    private final Function<RoundEffect.End, Phase> next;
    private final int[] scored;
    private Messenger.@Nullable Delivery sent;

    Lengthening(PlannedAttempt planned, RoundEffect.End end, int[] scored, Function<RoundEffect.End, Phase> next) {
        this.scored = scored;
        this.planned = planned;
        this.end = end;
        this.next = next;
        // Reading by columns skips the readers' own checks for totals and for codes of missing cells.
        double[] first = end.pairs().vectors()[0];
        if (planned.table().byColumns() != null
                && first.length >= FEW_ROWS
                && end.pairs().values()[0] > 0) {
            IntStream.range(0, first.length)
                    .filter(row -> first[row] * first[row] > ONE_ROWS_SHARE)
                    .forEach(
                            row -> planned.log()
                                    .notice(
                                            "Row " + (row + 1)
                                                    + " makes the first component nearly by itself. Check that it is a sample, and not a total or a code for missing cells."));
        }
    }

    @Override
    public void ask() {
        if (sent == null) {
            sent = planned.send(
                    0,
                    new ShardCommand.Lengthen(end.pairs().vectors(), end.pairs().values(), scored));
        } else {
            sent.repeat();
        }
    }

    @Override
    public Phase on(Reply reply) {
        if (!(reply instanceof Reply.Lengthened lengthened)) {
            return this;
        }
        Eigenpairs pairs = planned.compute(() -> lengthened.vectors().finish(planned.lanes()));
        List<Integer> missing = pairs.missing(end.goals());
        String trouble = end.trouble() == null && end.missing().isEmpty() && !missing.isEmpty()
                ? "Rounding errors keep the residuals from falling any further; raise --tol."
                : end.trouble();
        return next.apply(new RoundEffect.End(end.round(), pairs, end.goals(), missing, trouble, end.broken()));
    }
}
