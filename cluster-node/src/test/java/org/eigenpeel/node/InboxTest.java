package org.eigenpeel.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.eigenpeel.protocol.Attempt;
import org.eigenpeel.protocol.Run;
import org.eigenpeel.protocol.TopicMessage;
import org.eigenpeel.solver.method.Estimate;
import org.junit.jupiter.api.Test;

class InboxTest {
    private static final Run RUN = new Run(new Attempt("job", 1), 0);
    private static final int PIECES = 6;
    private static final long SECOND = 1_000_000_000;

    private static Estimate estimate(int owner, int round, boolean locked) {
        List<DoubleBuffer> numbers = IntStream.range(0, PIECES)
                .mapToObj(piece -> DoubleBuffer.wrap(new double[] {owner, round, piece}))
                .toList();
        return new Estimate(owner, round, owner + round / 8.0, locked, numbers);
    }

    private static List<TopicMessage.Piece> pieces(int owner, int round, boolean locked) {
        return TopicMessage.piecesOf(RUN, estimate(owner, round, locked));
    }

    @Property(tries = 20, seed = "3")
    void lostLateAndRepeatedPiecesStillMakeTheRightRound(@ForAll long seed) {
        Random random = new Random(seed);
        List<TopicMessage.Piece> sent = new ArrayList<>();
        for (int owner = 0; owner < 3; owner++) {
            for (int round = 3; round <= 6; round++) {
                sent.addAll(pieces(owner, round, false));
            }
        }
        TopicMessage.Piece lost = pieces(1, 5, false).get(random.nextInt(PIECES));
        sent.removeIf(lost::equals);
        sent.addAll(List.copyOf(sent));
        Collections.shuffle(sent, random);

        Inbox inbox = new Inbox();
        sent.forEach(inbox::add);
        assertThat(IntStream.range(0, 3).filter(owner -> inbox.of(owner, 5) == null))
                .containsExactly(1);

        assertThat(inbox.add(lost)).isTrue();
        assertThat(inbox.add(lost)).isFalse();
        for (int owner = 0; owner < 3; owner++) {
            assertThat(inbox.of(owner, 5)).isEqualTo(estimate(owner, 5, false));
            assertThat(inbox.newest(owner, Integer.MAX_VALUE)).isEqualTo(estimate(owner, 6, false));
        }
    }

    @Test
    void onlyALockedEstimateServesLaterRounds() {
        Inbox inbox = new Inbox();
        pieces(0, 4, true).forEach(inbox::add);
        pieces(1, 4, false).forEach(inbox::add);
        assertThat(inbox.of(0, 90)).isEqualTo(estimate(0, 4, true));
        assertThat(inbox.of(0, 3)).isNull();
        assertThat(inbox.of(1, 5)).isNull();
    }

    @Test
    void anEstimateGoesOutAgainOnceForEachNodeThatAsks() {
        Outbox outbox = new Outbox();
        outbox.keep(pieces(0, 1, false), 0);
        outbox.keep(pieces(0, 2, false), 0);
        assertThat(outbox.again(2, 0, SECOND / 100)).isEmpty();
        assertThat(outbox.again(2, 0, SECOND)).isEqualTo(pieces(0, 2, false));
        assertThat(outbox.again(2, 0, SECOND + 1)).isEmpty();
        assertThat(outbox.again(1, 1, SECOND + 1)).containsAll(pieces(0, 1, false));
    }

    @Test
    void aLockedEstimateAnswersForAnyLaterRound() {
        Outbox outbox = new Outbox();
        outbox.keep(pieces(0, 1, false), 0);
        outbox.keep(pieces(0, 2, true), 0);
        assertThat(outbox.again(Integer.MAX_VALUE, 0, SECOND)).isEqualTo(pieces(0, 2, true));
    }
}
