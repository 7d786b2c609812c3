package org.eigenpeel.node;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.eigenpeel.protocol.TopicMessage;

/** An owner's last two estimates, kept for whoever missed them. */
final class Outbox {

    // Several groups on a node ask for the same estimate at once, and a large one may still be on its way.
    private static final long QUIET_NANOS_PER_PIECE = 100_000_000;

    private final NavigableMap<Integer, Sent> byRound = new TreeMap<>();

    private record Sent(List<TopicMessage.Piece> pieces, long at, Map<Integer, Long> repeatedAt) {}

    void keep(List<TopicMessage.Piece> pieces, long now) {
        int round = pieces.get(0).round();
        byRound.put(round, new Sent(pieces, now, new HashMap<>()));
        byRound.headMap(round - 1).clear();
    }

    /** The pieces from a round on, or of the locked estimate; none if they went out to that node a moment ago. */
    List<TopicMessage.Piece> again(int round, int node, long now) {
        boolean locked = !byRound.isEmpty()
                && byRound.lastEntry().getValue().pieces().get(0).locked();
        List<TopicMessage.Piece> pieces = new ArrayList<>();
        for (Sent sent : byRound.tailMap(locked ? Math.min(round, byRound.lastKey()) : round)
                .values()) {
            if (now - sent.repeatedAt().getOrDefault(node, sent.at())
                    >= QUIET_NANOS_PER_PIECE * sent.pieces().size()) {
                sent.repeatedAt().put(node, now);
                pieces.addAll(sent.pieces());
            }
        }
        return pieces;
    }
}
