package org.eigenpeel.node;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.store.PipedBatches;
import org.eigenpeel.formats.store.RowStore;
import org.eigenpeel.formats.store.ShuffledBatches;
import org.eigenpeel.protocol.Reply;
import org.eigenpeel.protocol.ShardCommand;
import org.eigenpeel.protocol.ShardCommand.Request;
import org.eigenpeel.solver.Operator;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Triangles;
import org.eigenpeel.solver.method.Estimates;
import org.eigenpeel.solver.method.GroupSetup;
import org.eigenpeel.solver.moments.Accumulator;
import org.eigenpeel.solver.moments.SparseColumns;
import org.eigenpeel.solver.moments.SparseGram;
import org.eigenpeel.solver.moments.Standardisation;
import org.eigenpeel.solver.operator.BatchStream;
import org.eigenpeel.solver.operator.DenseMatrix;
import org.eigenpeel.solver.operator.Float32Copy;
import org.eigenpeel.solver.operator.Matrix;
import org.eigenpeel.solver.operator.MixedOperator;
import org.eigenpeel.solver.operator.Route;
import org.eigenpeel.solver.operator.RowOperator;
import org.eigenpeel.solver.operator.ShortSide;
import org.eigenpeel.solver.operator.SparseColumnProducts;
import org.eigenpeel.solver.operator.SparseOperator;
import org.eigenpeel.solver.operator.StandardisedRows;
import org.eigenpeel.solver.operator.SymmetryCheck;
import org.eigenpeel.solver.rows.WeightedRows;
import org.eigenpeel.solver.settings.SolverSettings;
import org.jspecify.annotations.Nullable;

/** What a node keeps of its input, and the operator or the batches that it makes of that. */
final class ShardData implements AutoCloseable {

    private final Arena arena = new Arena();
    private final NodeAttempt node;
    private final Lanes lanes;
    private final AtomicLong streamNanos = new AtomicLong();
    private final Deque<Supplier<Optional<List<WeightedRows>>>> pipeViews = new ArrayDeque<>();
    private ShardCommand.@Nullable Load load;
    private ShardCommand.@Nullable Operand operand;
    private int columns;
    private boolean sparse;
    private boolean mirrored;
    private @Nullable RowStore store;
    private List<Accumulator> sums = List.of();
    private @Nullable SurveyedColumns surveyed;
    private @Nullable PipedBatches piped;
    private @Nullable Tile matrix;
    private @Nullable Operator operator;
    private @Nullable StandardisedRows standardised;
    private @Nullable Estimates estimates;

    ShardData(NodeAttempt node) {
        this.node = node;
        lanes = node.lanes();
    }

    /** Memory that is freed with the rest, if not before. */
    Arena temporary() {
        Arena inner = new Arena();
        arena.onClose(inner::close);
        return inner;
    }

    void begin(ShardCommand.Load order, int columnCount, boolean isSparse) {
        load = order;
        columns = columnCount;
        sparse = isSparse;
        lanes.allowSpareSum(order.spareSum());
    }

    /** An empty store, in place of any earlier one, which leaves room for a float32 copy of so many bytes. */
    RowStore openStore(long copyBytes) {
        ShardCommand.Load order = requireNonNull(load);
        if (store != null) {
            store.close();
        }
        store = new RowStore(order.budget() - copyBytes, keepsCopy(), lanes.count());
        arena.onClose(store::close);
        return store;
    }

    /** An accumulator for each lane. */
    List<Accumulator> openSums() {
        Accumulator.Products products = requireNonNull(load).route() != Route.COVARIANCE
                ? Accumulator.Products.SQUARES
                : load.rounded() ? Accumulator.Products.ROUNDED : Accumulator.Products.ALL;
        sums = lanes.each(() -> new Accumulator(columns, products));
        sums.forEach(lane -> arena.onClose(lane::close));
        return sums;
    }

    /** Whether the rounds are to run on a float32 copy of the cells. */
    boolean keepsCopy() {
        return requireNonNull(load).rounded() && !formsMatrix();
    }

    void keepColumns(SurveyedColumns all) {
        surveyed = all;
    }

    PipedBatches keepPipe(BlockReader reader) {
        piped = new PipedBatches(reader, requireNonNull(settings().batch()));
        return piped;
    }

    void keepSymmetry(SymmetryCheck.Findings findings) {
        mirrored = findings.rows() == columns && findings.worstRow(0) < 0;
    }

    boolean isMirrored() {
        return mirrored;
    }

    void keepOperator(Operator given) {
        operator = given;
    }

    SolverSettings settings() {
        return requireNonNull(load).settings();
    }

    int columns() {
        return columns;
    }

    boolean formsMatrix() {
        return requireNonNull(load).route().formsMatrix();
    }

    /** Whether other nodes have the rest of the data. */
    boolean isShare() {
        return requireNonNull(load).portion().share().count() > 1;
    }

    /** Whether {@link #operator} is all of Σ, and not just this node's part. */
    boolean isWhole() {
        return formsMatrix() || !isShare();
    }

    Operator operator() {
        return requireNonNull(operator);
    }

    /** Builds this node's part of Σ, now that all shares are known. */
    void prepare(ShardCommand.Operand given) {
        operand = given;
        double unit = given.unit();
        switch (requireNonNull(load).route()) {
            case COVARIANCE -> matrix = Accumulator.covariance(sums, standard(), lanes, arena);
            case GRAM -> matrix = gram(unit);
            case ROWS -> operator = longSide(unit);
            case SHORT_SIDE -> {
                ShortSide side = shortSide(unit);
                standardised = side;
                operator = side;
            }
            case MATRIX -> {
                Matrix rows = Matrix.of(columns, requireNonNull(store), sparse, mirrored, unit, lanes, arena);
                operator = given.symmetrise() ? rows.averagedWithTranspose() : rows;
            }
            case GIVEN -> operator = ((GivenOperator) operator()).over(unit);
            case STREAM -> operator = null;
        }
        if (matrix != null && !isShare()) {
            operator = DenseMatrix.ofLower(matrix, unit, lanes, arena);
        }
    }

    private Operator longSide(double unit) {
        RowStore rows = requireNonNull(store);
        Operator stored = RowOperator.of(columns, sparse, lanes, arena).use(rows, standard(), unit);
        return keepsCopy() && Float32Copy.isInRange(standard().cellFactor(unit))
                ? new MixedOperator(stored, Float32Copy.ofRows(rows, standard(), unit, lanes, arena), lanes, arena)
                : stored;
    }

    private ShortSide shortSide(double unit) {
        return surveyed != null
                ? surveyed.shortSide(unit, lanes, arena)
                : new SparseOperator(columns, lanes, arena)
                        .use(requireNonNull(store), standard(), unit)
                        .shortSide();
    }

    private Tile gram(double unit) {
        if (surveyed != null) {
            standardised = surveyed.rows(unit, lanes, arena);
            return surveyed.survey().gram();
        }
        SparseColumns cells =
                new SparseColumns(requireNonNull(store), standard(), settings().center(), lanes);
        standardised = new SparseColumnProducts(cells, standard().cellFactor(unit), lanes, arena);
        return SparseGram.of(cells, standard().divisor(), lanes, arena);
    }

    private Standardisation standard() {
        return requireNonNull(requireNonNull(operand).standard());
    }

    /** This node's part of a task that all do. */
    void compute(Request.Task task, Tile in, Tile out) {
        switch (task) {
            case MULTIPLY -> operator().multiply(in.array(), out.array());
            case MULTIPLY_ROUGHLY ->
                requireNonNullElse(operator().rough(), operator()).multiply(in.array(), out.array());
            case COMBINE_ROWS -> requireNonNull(standardised).combineRows(in.array(), out.array());
            case SCORES -> requireNonNull(standardised).scores(in.array(), out.array());
            case SUM_MATRIX -> Triangles.fold(requireNonNull(matrix), out, false);
            case SHARE_MATRIX -> {
                Triangles.fold(requireNonNull(matrix), in, true);
                operator = DenseMatrix.ofLower(matrix, requireNonNull(operand).unit(), lanes, arena);
            }
        }
    }

    /** Comes before a run's groups start. */
    void beginRun(ShardCommand.Launch launch) {
        estimates = new Estimates(
                launch.operand().size(),
                launch.groups().isEmpty() ? 1 : launch.iteration().components(),
                arena);
        PipedBatches pipe = piped;
        if (pipe != null) {
            launch.groups().forEach(group -> pipeViews.add(pipe.follow()));
        }
    }

    Estimates estimates() {
        return requireNonNull(estimates);
    }

    /** The batches for one more group. Every group gets the same ones. */
    BatchStream stream(GroupSetup setup, Arena groupArena) {
        SolverSettings settings = settings();
        // A set number of rounds goes through a file as often as it needs.
        int epochs = settings.rounds() == null ? settings.epochs() : Integer.MAX_VALUE;
        Supplier<Optional<List<WeightedRows>>> batches = piped != null
                ? pipeViews.remove()
                : new ShuffledBatches(
                        requireNonNull(store),
                        standard().rows(),
                        requireNonNull(settings.batch()),
                        epochs,
                        settings.seed());
        Supplier<Optional<List<WeightedRows>>> timed = () -> {
            long start = System.nanoTime();
            Optional<List<WeightedRows>> batch =
                    piped == null ? batches.get() : lanes.cores().idle(batches);
            streamNanos.addAndGet(System.nanoTime() - start);
            return batch;
        };
        BatchStream stream = new BatchStream(
                timed,
                RowOperator.of(columns, sparse, lanes, groupArena),
                standard(),
                settings.center(),
                setup.unit(),
                lanes);
        stream.skip((long) setup.placement().roundsBefore() * settings.localSteps());
        return stream;
    }

    Reply.Accounted account() {
        // The time that the rounds spent waiting for batches counts as reading.
        double seconds = streamNanos.get() / 1e9;
        return new Reply.Accounted(
                node.node(),
                node.messenger().bytesSent(),
                new Reply.Reading(
                        piped == null ? 0 : piped.reader().droppedRows(),
                        piped == null ? List.of() : piped.reader().notices(),
                        seconds,
                        -seconds));
    }

    @Override
    public void close() {
        arena.close();
    }
}
