package org.eigenpeel.node;

import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.eigenpeel.protocol.Bulletin;

/** An owner's estimates of the last two rounds, kept for whoever missed them. */
final class Outbox {
    // Many owners ask for the same estimate at once, and a large one may still be on its way.
    private static final long QUIET_NANOS_PER_PIECE = 100_000_000;

    private final NavigableMap<Integer, Sent> byRound = new TreeMap<>();

    private record Sent(List<Bulletin.Piece> pieces, long at) {}

    void keep(List<Bulletin.Piece> pieces, long now) {
        int round = pieces.get(0).round();
        byRound.put(round, new Sent(pieces, now));
        byRound.headMap(round - 1).clear();
    }

    /** The pieces of a round, or none if they went out a moment ago. */
    List<Bulletin.Piece> again(int round, long now) {
        Sent sent = byRound.get(round);
        if (sent == null
                || now - sent.at() < QUIET_NANOS_PER_PIECE * sent.pieces().size()) {
            return List.of();
        }
        byRound.put(round, new Sent(sent.pieces(), now));
        return sent.pieces();
    }
}
