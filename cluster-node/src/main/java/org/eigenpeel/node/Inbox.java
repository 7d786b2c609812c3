package org.eigenpeel.node;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.eigenpeel.protocol.Bulletin;
import org.eigenpeel.solver.method.Chunks;
import org.eigenpeel.solver.method.Estimate;
import org.jspecify.annotations.Nullable;

/** The lower owners' estimates, put together from pieces that may come in any order, twice or not at all. */
final class Inbox {
    private final List<NavigableMap<Integer, Assembly>> byOwner = new ArrayList<>();

    /** Collects from owners 0 up to {@code owners}. */
    Inbox(int owners) {
        for (int owner = 0; owner < owners; owner++) {
            byOwner.add(new TreeMap<>());
        }
    }

    /** Returns whether the piece completed an estimate. */
    boolean add(Bulletin.Piece piece) {
        if (piece.owner() >= byOwner.size()) {
            return false;
        }
        NavigableMap<Integer, Assembly> rounds = byOwner.get(piece.owner());
        if (!rounds.computeIfAbsent(piece.round(), round -> new Assembly(piece.pieces()))
                .add(piece)) {
            return false;
        }
        // A lower owner can be one round ahead of this one, and no more, unless only the newest counts.
        rounds.headMap(piece.round() - 1).clear();
        return true;
    }

    /** All the estimates of a round, or null while any is lacking. */
    @Nullable
    List<Estimate> of(int round) {
        Estimate[] estimates = new Estimate[byOwner.size()];
        for (int owner = estimates.length - 1; owner >= 0; owner--) {
            Estimate estimate = find(owner, round);
            if (estimate == null) {
                return null;
            }
            estimates[owner] = estimate;
        }
        return List.of(estimates);
    }

    List<Integer> lacking(int round) {
        return IntStream.range(0, byOwner.size())
                .filter(owner -> find(owner, round) == null)
                .boxed()
                .toList();
    }

    /** The newest whole estimate of each owner that has one. */
    List<Estimate> newest() {
        List<Estimate> estimates = new ArrayList<>();
        for (NavigableMap<Integer, Assembly> rounds : byOwner) {
            for (Assembly assembly : rounds.descendingMap().values()) {
                if (assembly.whole != null) {
                    estimates.add(assembly.whole);
                    break;
                }
            }
        }
        return estimates;
    }

    private @Nullable Estimate find(int owner, int round) {
        Assembly assembly = byOwner.get(owner).get(round);
        return assembly == null ? null : assembly.whole;
    }

    private static final class Assembly {
        private final double[][] pieces;
        private int count;
        private @Nullable Estimate whole;

        Assembly(int pieceCount) {
            pieces = new double[pieceCount][];
        }

        boolean add(Bulletin.Piece piece) {
            if (pieces[piece.index()] != null) {
                return false;
            }
            pieces[piece.index()] = piece.numbers();
            if (++count == pieces.length) {
                List<double[]> all = Arrays.asList(pieces);
                whole = new Estimate(
                        new Chunks(all.subList(0, piece.vectorPieces())),
                        piece.value(),
                        new Chunks(all.subList(piece.vectorPieces(), count)));
            }
            return whole != null;
        }
    }
}
