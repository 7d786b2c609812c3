package org.eigenpeel.protocol;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;
import org.eigenpeel.solver.method.Estimate;

/** What is published on a node's topic, to which its groups subscribe for their owners. */
public sealed interface TopicMessage extends GroupCommand, Message {

    Run run();

    /** Piece {@code index} of an estimate, small enough for one of Artery's frames. */
    record Piece(
            Run run, int owner, int round, double value, boolean locked, int index, int pieces, DoubleBuffer numbers)
            implements TopicMessage {}

    /** Asks these owners to publish their estimates of a round again, on the topic of node {@code node}. */
    record Lacking(Run run, int round, List<Integer> owners, int node) implements TopicMessage {}

    static List<Piece> piecesOf(Run run, Estimate estimate) {
        int count = estimate.numbers().size();
        List<Piece> pieces = new ArrayList<>(count);
        for (DoubleBuffer numbers : estimate.numbers()) {
            pieces.add(new Piece(
                    run,
                    estimate.owner(),
                    estimate.round(),
                    estimate.value(),
                    estimate.locked(),
                    pieces.size(),
                    count,
                    numbers));
        }
        return pieces;
    }
}
