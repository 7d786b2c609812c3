package org.eigenpeel.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.eigenpeel.protocol.Attempt;
import org.eigenpeel.protocol.Bulletin;
import org.eigenpeel.protocol.Run;
import org.eigenpeel.solver.method.Chunks;
import org.eigenpeel.solver.method.Pair;
import org.junit.jupiter.api.Test;

class InboxTest {
    private static final Run RUN = new Run(new Attempt("job", 1), 0);
    private static final int SIZE = 2 * Bulletin.PIECE_LENGTH + 5;

    private static double[] vector(int owner, int round) {
        return IntStream.range(0, SIZE)
                .mapToDouble(i -> i + owner / 8.0 + round / 64.0)
                .toArray();
    }

    private static List<Bulletin.Piece> pieces(int owner, int round) {
        return Bulletin.piecesOf(RUN, owner, round, new Pair(vector(owner, round), vector(owner + 4, round)), true);
    }

    private static double[] joined(Chunks chunks) {
        return chunks.pieces().stream().flatMapToDouble(Arrays::stream).toArray();
    }

    @Property(tries = 20, seed = "3")
    void lostLateAndRepeatedPiecesStillMakeTheRightRound(@ForAll long seed) {
        Random random = new Random(seed);
        List<Bulletin.Piece> sent = new ArrayList<>();
        for (int owner = 0; owner < 4; owner++) {
            for (int round = 3; round <= 6; round++) {
                sent.addAll(pieces(owner, round));
            }
        }
        Bulletin.Piece lost = pieces(1, 5).get(random.nextInt(6));
        sent.removeIf(piece -> piece.owner() == 1 && piece.round() == 5 && piece.index() == lost.index());
        sent.addAll(List.copyOf(sent));
        Collections.shuffle(sent, random);
        Inbox inbox = new Inbox(3);
        sent.forEach(inbox::add);

        assertThat(inbox.of(5)).isNull();
        assertThat(inbox.lacking(5)).containsExactly(1);
        assertThat(inbox.add(lost)).isTrue();
        assertThat(inbox.add(lost)).isFalse();
        for (int owner = 0; owner < 3; owner++) {
            assertThat(Arrays.equals(joined(inbox.of(5).get(owner).vector()), vector(owner, 5)))
                    .isTrue();
            assertThat(Arrays.equals(joined(inbox.of(5).get(owner).product()), vector(owner + 4, 5)))
                    .isTrue();
            assertThat(Arrays.equals(joined(inbox.newest().get(owner).vector()), vector(owner, 6)))
                    .isTrue();
        }
    }

    @Test
    void anEstimateGoesOutAgainOnceForManyAskers() {
        Outbox outbox = new Outbox();
        long second = 1_000_000_000;
        outbox.keep(pieces(0, 1), 0);
        outbox.keep(pieces(0, 2), 0);
        assertThat(outbox.again(1, second / 100)).isEmpty();
        assertThat(outbox.again(1, second)).hasSize(6);
        assertThat(outbox.again(1, second + 1)).isEmpty();
    }
}
