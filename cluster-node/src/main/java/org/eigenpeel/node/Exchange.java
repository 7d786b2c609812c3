package org.eigenpeel.node;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.eigenpeel.protocol.ShardCommand;
import org.eigenpeel.protocol.ShardCommand.Request;
import org.eigenpeel.protocol.ShardCommand.Stage;
import org.eigenpeel.protocol.wire.Messenger;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.rows.Share;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * One node's part in a request that the nodes serve together. The root deals the block out in slices, the others pass theirs
 * round, each adds up one slice of their results, and the root gets the sums. So no node sends much more than two blocks,
 * however many nodes there are. It has no clock and no network.
 */
final class Exchange implements AutoCloseable {

    private final Request request;
    private final int self;
    private final int nodes;
    private final List<Integer> helpers;
    private final Port port;
    private final Arena arena = new Arena();
    private final Map<Stage, SortedMap<Integer, Optional<INDArray>>> received = new EnumMap<>(Stage.class);
    private final Map<Stage, Map<Integer, Messenger.Delivery>> sent = new EnumMap<>(Stage.class);
    private final CompletableFuture<Boolean> done = new CompletableFuture<>();
    private Tile result = new Tile(0, 0, 0, 1, false);
    private Stage awaited;

    /** The node's own work, and its way to the others. */
    interface Port {

        void compute(Request.Task task, Tile in, Tile out);

        /** Copies the message before it returns. */
        List<Messenger.Delivery> send(List<Integer> to, ShardCommand message);
    }

    Exchange(Request request, int self, int nodes, Port port) {
        this.request = request;
        this.self = self;
        this.nodes = nodes;
        this.port = port;
        helpers = IntStream.range(0, nodes)
                .filter(node -> node != request.root())
                .boxed()
                .toList();
        awaited = self == request.root() ? Stage.RETURN : Stage.DEAL;
        for (Stage stage : Stage.values()) {
            received.put(stage, new TreeMap<>());
            sent.put(stage, new HashMap<>());
        }
    }

    long number() {
        return request.number();
    }

    /** On the root: starts the others, and does its own part while they do theirs. */
    CompletableFuture<?> start(Tile in, Tile out) {
        result = out;
        helpers.forEach(helper -> send(List.of(helper), Stage.DEAL, in.rows(inputShare(helper))));
        port.compute(
                request.task(),
                splitsInput() ? in.rows(inputShare(self)) : in,
                splitsOutput() ? out.rows(outputShare(self)) : out);
        advance();
        return done;
    }

    void on(ShardCommand.Slice slice) {
        if (done.isDone()
                || slice.stage().compareTo(awaited) < 0
                || from(slice.stage()).putIfAbsent(slice.from(), Optional.ofNullable(slice.rows())) != null) {
            Optional.ofNullable(slice.rows()).ifPresent(INDArray::close);
        }
        advance();
    }

    void on(ShardCommand.SliceLacking lacking) {
        Optional.ofNullable(requireNonNull(sent.get(lacking.stage())).get(lacking.from()))
                .ifPresent(Messenger.Delivery::repeat);
    }

    /** Asks for the slices that it waits for. */
    void askAgain() {
        if (!done.isDone()) {
            port.send(lacking(), new ShardCommand.SliceLacking(request, awaited, self));
        }
    }

    private List<Integer> lacking() {
        List<Integer> senders =
                switch (awaited) {
                    case DEAL -> List.of(request.root());
                    case PASS_ON -> splitsInput() ? List.of() : otherHelpers();
                    case ADD -> splitsOutput() ? List.of() : otherHelpers();
                    case RETURN -> helpers;
                };
        return senders.stream().filter(node -> !from(awaited).containsKey(node)).toList();
    }

    private void advance() {
        while (!done.isDone() && lacking().isEmpty()) {
            switch (awaited) {
                case DEAL -> passOn();
                case PASS_ON -> compute();
                case ADD -> addUp();
                case RETURN -> collect();
            }
        }
    }

    private void passOn() {
        Optional<INDArray> own = requireNonNull(from(Stage.DEAL).remove(request.root()));
        from(Stage.PASS_ON).put(self, own);
        if (!splitsInput()) {
            send(otherHelpers(), Stage.PASS_ON, own.map(Tile::of).orElse(result));
        }
        awaited = Stage.PASS_ON;
    }

    private void compute() {
        Tile in = arena.tile(
                splitsInput() ? count(inputShare(self), request.inRows()) : request.inRows(),
                request.columns(),
                request.single());
        drain(Stage.PASS_ON, (node, rows) -> (splitsInput() ? in : in.rows(inputShare(node))).set(rows));
        Tile out = arena.tile(
                splitsOutput() ? count(outputShare(self), request.outRows()) : request.outRows(),
                request.columns(),
                request.single());
        port.compute(request.task(), in, out);
        if (!splitsOutput()) {
            otherHelpers().forEach(helper -> send(List.of(helper), Stage.ADD, out.rows(outputShare(helper))));
        }
        result = splitsOutput() ? out : out.rows(outputShare(self));
        awaited = Stage.ADD;
    }

    // In the nodes' order, not that of their arrival, so that every run rounds alike.
    private void addUp() {
        drain(Stage.ADD, (node, rows) -> Blas.add(result, 1, rows));
        send(List.of(request.root()), Stage.RETURN, result);
        arena.close();
        done.complete(true);
    }

    private void collect() {
        drain(Stage.RETURN, (node, rows) -> {
            if (splitsOutput()) {
                result.rows(outputShare(node)).set(rows);
            } else {
                Blas.add(result.rows(outputShare(node)), 1, rows);
            }
        });
        sent.values().forEach(Map::clear);
        done.complete(true);
    }

    private void drain(Stage stage, BiConsumer<Integer, Tile> use) {
        from(stage)
                .forEach((node, rows) -> rows.ifPresent(array -> {
                    use.accept(node, Tile.of(array));
                    array.close();
                }));
        from(stage).clear();
    }

    private void send(List<Integer> to, Stage stage, Tile rows) {
        List<Messenger.Delivery> deliveries =
                port.send(to, new ShardCommand.Slice(request, stage, self, rows.rows() == 0 ? null : rows.array()));
        IntStream.range(0, to.size())
                .forEach(i -> requireNonNull(sent.get(stage)).put(to.get(i), deliveries.get(i)));
    }

    private SortedMap<Integer, Optional<INDArray>> from(Stage stage) {
        return requireNonNull(received.get(stage));
    }

    private List<Integer> otherHelpers() {
        return helpers.stream().filter(node -> node != self).toList();
    }

    private boolean splitsInput() {
        return request.task() == Request.Task.SCORES;
    }

    private boolean splitsOutput() {
        return request.task() == Request.Task.COMBINE_ROWS;
    }

    private Share inputShare(int node) {
        return splitsInput() ? new Share(node, nodes) : new Share(helpers.indexOf(node), helpers.size());
    }

    private Share outputShare(int node) {
        return splitsOutput() ? new Share(node, nodes) : new Share(helpers.indexOf(node), helpers.size());
    }

    private static int count(Share share, int rows) {
        return (int) (share.to(rows) - share.from(rows));
    }

    @Override
    public void close() {
        Arrays.stream(Stage.values()).forEach(stage -> drain(stage, (node, rows) -> {}));
        arena.close();
    }
}
