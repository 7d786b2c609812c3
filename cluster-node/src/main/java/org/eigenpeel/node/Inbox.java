package org.eigenpeel.node;

import java.nio.DoubleBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.eigenpeel.protocol.TopicMessage;
import org.eigenpeel.solver.method.Estimate;
import org.jspecify.annotations.Nullable;

/** The estimates that a group has received, put together from pieces that may come in any order, twice or not at all. */
final class Inbox {

    private final Map<Integer, NavigableMap<Integer, Assembly>> byOwner = new HashMap<>();

    /** Returns whether the piece completed an estimate. */
    boolean add(TopicMessage.Piece piece) {
        NavigableMap<Integer, Assembly> rounds = byOwner.computeIfAbsent(piece.owner(), owner -> new TreeMap<>());
        if (!rounds.computeIfAbsent(piece.round(), round -> new Assembly(piece.pieces()))
                .add(piece)) {
            return false;
        }
        // A lower owner can be one round ahead of this group, and no more, unless only the newest counts.
        rounds.headMap(piece.round() - 1).clear();
        return true;
    }

    /** An owner's estimate of a round, or its locked one from before; null if that has not come. */
    @Nullable
    Estimate of(int owner, int round) {
        Estimate estimate = newest(owner, round);
        return estimate != null && (estimate.round() == round || estimate.locked()) ? estimate : null;
    }

    /** An owner's newest whole estimate up to a round, if there is one. */
    @Nullable
    Estimate newest(int owner, int round) {
        NavigableMap<Integer, Assembly> rounds = byOwner.get(owner);
        for (Assembly assembly : rounds == null
                ? List.<Assembly>of()
                : rounds.headMap(round, true).descendingMap().values()) {
            if (assembly.whole != null) {
                return assembly.whole;
            }
        }
        return null;
    }

    private static final class Assembly {

        private final DoubleBuffer[] pieces;
        private int count;
        private @Nullable Estimate whole;

        Assembly(int pieceCount) {
            pieces = new DoubleBuffer[pieceCount];
        }

        boolean add(TopicMessage.Piece piece) {
            if (pieces[piece.index()] != null) {
                return false;
            }
            pieces[piece.index()] = piece.numbers();
            if (++count == pieces.length) {
                whole = new Estimate(piece.owner(), piece.round(), piece.value(), piece.locked(), List.of(pieces));
            }
            return whole != null;
        }
    }
}
