package org.eigenpeel.node;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.eigenpeel.protocol.Backoff;
import org.eigenpeel.protocol.ShardCommand;
import org.eigenpeel.protocol.ShardCommand.Request;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.method.Futures;
import org.jspecify.annotations.Nullable;

/** A node's exchanges: the newest of each root, and its own requests, which go one at a time. */
final class Exchanges implements AutoCloseable {

    private final int self;
    private final int nodes;
    private final Exchange.Port port;
    private final Map<Integer, Exchange> byRoot = new HashMap<>();
    private final Backoff backoff = new Backoff();
    private CompletableFuture<?> last = completedFuture(true);
    private long requests;

    Exchanges(int self, int nodes, Exchange.Port port) {
        this.self = self;
        this.nodes = nodes;
        this.port = port;
    }

    /** Has all nodes do a task. Both tiles must last until it is done. */
    CompletableFuture<?> request(Request.Task task, Tile in, Tile out) {
        last = Futures.then(last, () -> {
            Request request = new Request(self, ++requests, task, in.rows(), out.rows(), out.columns(), out.single());
            return requireNonNull(exchangeFor(request)).start(in, out).thenApply(done -> true);
        });
        return last;
    }

    void on(ShardCommand.Slice slice) {
        Exchange exchange = exchangeFor(slice.request());
        if (exchange != null) {
            backoff.reset();
            exchange.on(slice);
        }
    }

    void on(ShardCommand.SliceLacking lacking) {
        Exchange exchange = exchangeFor(lacking.request());
        if (exchange != null) {
            exchange.on(lacking);
        }
    }

    void tick() {
        if (backoff.tick()) {
            byRoot.values().forEach(Exchange::askAgain);
        }
    }

    /** Null for a request that a later one has replaced. */
    private @Nullable Exchange exchangeFor(Request request) {
        Exchange known = byRoot.get(request.root());
        if (known != null && known.number() >= request.number()) {
            return known.number() == request.number() ? known : null;
        }
        if (known != null) {
            known.close();
        }
        backoff.reset();
        Exchange fresh = new Exchange(request, self, nodes, port);
        byRoot.put(request.root(), fresh);
        return fresh;
    }

    @Override
    public void close() {
        byRoot.values().forEach(Exchange::close);
    }
}
