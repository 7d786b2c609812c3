package org.eigenpeel.protocol;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.eigenpeel.solver.method.Pair;

/** What owners publish on the topic. */
public sealed interface Bulletin extends OwnerCommand, Message {
    String TOPIC = "eigenpeel-estimates";

    /** The numbers in a piece, chosen to fit Artery's 256 KiB frame. */
    int PIECE_LENGTH = 30_000;

    Run run();

    /** Piece {@code index} of an estimate: first come the {@code vectorPieces} of v, then any of Σv, {@code pieces} in all. */
    record Piece(Run run, int owner, int round, double value, int index, int vectorPieces, int pieces, double[] numbers)
            implements Bulletin {}

    /** Asks these owners to publish their estimates of a round again. */
    record Lacking(Run run, int round, List<Integer> owners) implements Bulletin {}

    /** Cuts an estimate into pieces. */
    static List<Piece> piecesOf(Run run, int owner, int round, Pair pair, boolean withProduct) {
        int size = pair.x().length;
        int vectorPieces = (size + PIECE_LENGTH - 1) / PIECE_LENGTH;
        int count = withProduct ? 2 * vectorPieces : vectorPieces;
        double value = pair.value();
        List<Piece> pieces = new ArrayList<>();
        for (int index = 0; index < count; index++) {
            double[] whole = index < vectorPieces ? pair.x() : pair.product();
            int from = index % vectorPieces * PIECE_LENGTH;
            double[] numbers =
                    vectorPieces == 1 ? whole : Arrays.copyOfRange(whole, from, Math.min(size, from + PIECE_LENGTH));
            pieces.add(new Piece(run, owner, round, value, index, vectorPieces, count, numbers));
        }
        return pieces;
    }
}
