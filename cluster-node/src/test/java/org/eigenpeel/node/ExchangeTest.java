package org.eigenpeel.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.eigenpeel.protocol.ShardCommand;
import org.eigenpeel.protocol.ShardCommand.Request.Task;
import org.eigenpeel.protocol.wire.Messenger;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Columns;
import org.eigenpeel.solver.linalg.Natives;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.rows.Share;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Nodes without actors, on a network that reorders, repeats and loses their messages. */
class ExchangeTest {
    private static final int COLUMNS = 3;

    private static Natives natives;

    private final Arena arena = new Arena();
    private final Random random = new Random(1);
    private final List<Exchanges> nodes = new ArrayList<>();
    private final List<Runnable> inFlight = new ArrayList<>();
    private long[] cellsSent;
    private int[] computed;
    private double trouble;

    @BeforeAll
    static void load() {
        natives = Natives.hold();
        natives.awaitAll();
    }

    @AfterAll
    static void unload() {
        natives.close();
    }

    @AfterEach
    void free() {
        nodes.forEach(Exchanges::close);
        arena.close();
    }

    /** Its part of any task, in column j and row i: (its number + 1) × (i + 1) × the weighted sum of its input's column. */
    private final class Node implements Exchange.Port {
        private final int self;

        Node(int self) {
            this.self = self;
        }

        @Override
        public void compute(Task task, Tile in, Tile out) {
            computed[self]++;
            for (int j = 0; j < out.columns() && out.rows() > 0; j++) {
                out.write(j, partOf(self, in.rows() == 0 ? new double[0] : in.read(j), out.rows()));
            }
        }

        @Override
        public List<Messenger.Delivery> send(List<Integer> to, ShardCommand message) {
            double[][] cells = message instanceof ShardCommand.Slice slice && slice.rows() != null
                    ? Columns.toArrays(slice.rows())
                    : null;
            List<Messenger.Delivery> deliveries = to.stream()
                    .<Messenger.Delivery>map(node -> () -> {
                        cellsSent[self] += cells == null ? 0 : (long) cells.length * cells[0].length;
                        inFlight.add(() -> deliver(nodes.get(node), message, cells));
                    })
                    .toList();
            deliveries.forEach(Messenger.Delivery::repeat);
            return deliveries;
        }
    }

    private static void deliver(Exchanges to, ShardCommand message, double[][] cells) {
        if (message instanceof ShardCommand.Slice slice) {
            to.on(new ShardCommand.Slice(
                    slice.request(), slice.stage(), slice.from(), cells == null ? null : Columns.detached(cells)));
        } else {
            to.on((ShardCommand.SliceLacking) message);
        }
    }

    private static double[] partOf(int node, double[] in, int rows) {
        double sum = 1
                + IntStream.range(0, in.length)
                        .mapToDouble(i -> (i + 1) * in[i])
                        .sum();
        return IntStream.range(0, rows)
                .mapToDouble(i -> (node + 1) * (i + 1) * sum)
                .toArray();
    }

    private void connect(int count, double lossAndRepetition) {
        trouble = lossAndRepetition;
        cellsSent = new long[count];
        computed = new int[count];
        IntStream.range(0, count).forEach(node -> nodes.add(new Exchanges(node, count, new Node(node))));
    }

    /** The result is checked once it is there. */
    private CompletableFuture<?> request(int root, Task task, int inRows, int outRows) {
        Tile in = arena.tile(Math.max(1, inRows), COLUMNS).rows(0, inRows);
        Tile out = arena.tile(outRows, COLUMNS);
        double[][] cells = new double[COLUMNS][];
        for (int j = 0; j < COLUMNS; j++) {
            cells[j] = random.ints(inRows, -9, 9).asDoubleStream().toArray();
            if (inRows > 0) {
                in.write(j, cells[j]);
            }
        }
        return nodes.get(root)
                .request(task, in, out)
                .thenRun(() -> IntStream.range(0, COLUMNS)
                        .forEach(j -> assertThat(out.read(j))
                                .containsExactly(expected(task, cells[j], outRows), within(0.0))));
    }

    private double[] expected(Task task, double[] in, int outRows) {
        double[] sum = new double[outRows];
        for (int node = 0; node < nodes.size(); node++) {
            Share own = new Share(node, nodes.size());
            Share read = task == Task.SCORES ? own : Share.WHOLE;
            Share written = task == Task.COMBINE_ROWS ? own : Share.WHOLE;
            int first = (int) written.from(outRows);
            double[] part = partOf(
                    node,
                    Arrays.copyOfRange(in, (int) read.from(in.length), (int) read.to(in.length)),
                    (int) written.to(outRows) - first);
            IntStream.range(0, part.length).forEach(i -> sum[first + i] += part[i]);
        }
        return sum;
    }

    private void runUntil(CompletableFuture<?> done) {
        for (int step = 0; step < 1_000_000 && !done.isDone(); step++) {
            if (inFlight.isEmpty()) {
                nodes.forEach(Exchanges::tick);
            } else {
                int next = random.nextInt(inFlight.size());
                Runnable message = random.nextDouble() < trouble ? inFlight.get(next) : inFlight.remove(next);
                if (random.nextDouble() >= trouble) {
                    message.run();
                }
            }
        }
        assertThat(done).isCompleted();
    }

    @ParameterizedTest
    @CsvSource({"1, 7, 0", "2, 7, 0.3", "3, 20, 0", "3, 20, 0.3", "5, 2, 0.3", "6, 31, 0.2"})
    void everyRootGetsTheRightSumsAndEachPartIsComputedOnce(int count, int rows, double lossAndRepetition) {
        connect(count, lossAndRepetition);
        List<CompletableFuture<?>> requests = new ArrayList<>();
        for (int root = 0; root < count; root++) {
            requests.add(request(root, Task.MULTIPLY, rows, rows));
            requests.add(request(root, Task.COMBINE_ROWS, rows, rows + 3));
            requests.add(request(root, Task.SCORES, rows + 3, rows));
            requests.add(request(root, Task.SUM_MATRIX, 0, rows));
        }
        runUntil(CompletableFuture.allOf(requests.toArray(CompletableFuture[]::new)));
        assertThat(computed).containsOnly(requests.size());
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 7, 16})
    void noNodeSendsMoreThanTwoBlocksHoweverManyThereAre(int count) {
        connect(count, 0);
        int rows = 300;
        runUntil(request(0, Task.MULTIPLY, rows, rows));
        assertThat(cellsSent[0]).isEqualTo(rows * COLUMNS);
        assertThat(Arrays.stream(cellsSent)).allMatch(cells -> cells >= rows * COLUMNS && cells <= 2 * rows * COLUMNS);
    }
}
