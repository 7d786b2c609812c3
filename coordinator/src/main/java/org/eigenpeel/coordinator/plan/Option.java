package org.eigenpeel.coordinator.plan;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.eigenpeel.protocol.Capacity;
import org.eigenpeel.solver.method.DavidsonGroup;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.settings.Layout;
import org.eigenpeel.solver.settings.OperatorKind;
import org.eigenpeel.solver.settings.SolverSettings;

/** The cost model: the memory that one way of running a job needs on its busiest node, and the time it should take. */
record Option(
        OperatorKind kind,
        Layout layout,
        int groups,
        int components,
        Shape shape,
        SolverSettings settings,
        List<Capacity> cluster) {
    // Per thread, on a core with AVX-512. Only their ratios decide anything.
    private static final double SYRK_FLOPS = 50e9;
    private static final double THIN_GEMM_FLOPS = 25e9;
    private static final double SPARSE_FLOPS = 4e9;
    private static final double DISK_BYTES = 1e9;
    private static final double NETWORK_BYTES = 200e6;
    private static final double BLOCK_BYTES = 8 * Memory.MB;
    // A packed covariance has to fit in one array, and in one message.
    private static final int WIDEST_COVARIANCE = 20_000;

    boolean dividesRows() {
        return kind == OperatorKind.COVARIANCE || layout == Layout.SHARDED;
    }

    /** The nodes that take part. */
    List<Capacity> nodes() {
        return cluster.subList(0, dividesRows() ? cluster.size() : Math.min(groups, cluster.size()));
    }

    boolean fits() {
        boolean addressable = kind == OperatorKind.COVARIANCE
                ? shape.columns() <= WIDEST_COVARIANCE
                : (width() + 8.0) * shape.columns() < Integer.MAX_VALUE
                        || (!shape.sparse() && layout == Layout.REPLICATED);
        return addressable && nodes().stream().allMatch(node -> need(node).fitsIn(Memory.of(node)));
    }

    /** Everything but the rows. */
    Memory need(Capacity node) {
        double vector = 8.0 * shape.columns();
        int groupsHere = ceilDiv(groups, nodes().size());
        double owners = ceilDiv(components, groups);
        double perGroup = components
                + switch (settings.method()) {
                    case DAVIDSON -> 2.0 * DavidsonGroup.capacityFor(shape.columns(), (int) width()) + 2 * width();
                    case INCREMENTAL -> 8 * owners;
                    default -> 2 * width() + components;
                };
        // Owners hold a few vectors each, and the coordinator, which may be on any node, gathers and rotates all K.
        Memory vectors = new Memory(
                vector * (4 * owners * groupsHere + 4 * components + 16),
                vector * (groupsHere * perGroup + 2 * components));
        return vectors.plus(operatorNeed(node.threads(), vector));
    }

    private Memory operatorNeed(int threads, double vector) {
        double block = Math.min(
                Math.max(BLOCK_BYTES, vector), vector * (shape.rows() == 0 ? 1024 : Math.min(1024, shape.rows())));
        double transfer = layout == Layout.SHARDED ? vector * width() * (nodes().size() + 3) : 0;
        // Sparse rows need the vectors in strips, and each thread a panel of rows ordered by column.
        double strips = shape.sparse()
                ? vector * (width() + 4) * (threads + 1) + threads * Math.min(BLOCK_BYTES, (double) shape.bytes())
                : 0;
        Memory common = new Memory(threads * (block + 10 * vector) + transfer + strips, 2 * threads * block);
        double square = vector * shape.columns();
        return common.plus(
                switch (kind) {
                    case COVARIANCE ->
                        new Memory(
                                square / 2 * (3 * threads + (nodes().size() > 1 ? 2 * nodes().size() + 2 : 1)),
                                square * threads);
                    case ROWS -> new Memory(0, vector * width() * (threads + 3));
                    case STREAM ->
                        new Memory(
                                2 * batchBytes() * (groups > 1 ? settings.localSteps() : 1),
                                vector * width() * (threads + 1) * groups);
                    case MATRIX, GIVEN -> new Memory(0, 2 * vector * width());
                });
    }

    private double batchBytes() {
        double batch = requireNonNull(settings.batch());
        return shape.rows() == 0
                ? batch * (shape.sparse() ? 1200 : 8.0 * shape.columns())
                : Math.min(batch / shape.rows(), 1) * shape.bytes();
    }

    /** The memory left for rows. */
    Plan.Budget budget(Capacity node) {
        if (kind == OperatorKind.STREAM || node.memory() < Memory.LEAST) {
            return new Plan.Budget(0, 0);
        }
        Memory room = Memory.of(node);
        Memory need = need(node);
        return new Plan.Budget((long) (room.offHeap() - need.offHeap()), (long) (room.heap() - need.heap()));
    }

    /** The bytes of rows that the worst placed node has to read again in each round. */
    double bytesOnDisk() {
        if (kind != OperatorKind.ROWS && kind != OperatorKind.MATRIX) {
            return 0;
        }
        long least = nodes().stream()
                .map(this::budget)
                .mapToLong(budget -> shape.sparse() ? budget.sparse() : budget.dense())
                .min()
                .orElseThrow();
        return Math.max(0, shape.bytes() / (double) sharers() - Math.max(0, least));
    }

    /** A guess at the arithmetic and the traffic, without the first reading of the input. */
    double seconds() {
        double size = shape.columns();
        // With nothing to go by, as on a pipe, the input is taken to be tall.
        double rows = shape.rows() == 0 ? 100 * size : shape.rows();
        double threads = nodes().stream().mapToInt(Capacity::threads).min().orElseThrow();
        double perVector = shape.sparse() ? shape.bytes() / 12.0 / SPARSE_FLOPS : rows * size / THIN_GEMM_FLOPS;
        double products = layout == Layout.SHARDED ? groups : ceilDiv(groups, nodes().size());
        double vectors = products * width() / threads / sharers();
        double traffic =
                layout == Layout.SHARDED ? products * 16 * size * width() * (nodes().size() - 1) / NETWORK_BYTES : 0;
        double waiting = products * bytesOnDisk() / DISK_BYTES + traffic;
        return switch (kind) {
            case COVARIANCE ->
                rows * size * size / SYRK_FLOPS / threads / sharers()
                        + passes() * 2 * size * size / THIN_GEMM_FLOPS * products * width() / threads;
            case ROWS -> passes() * (4 * perVector * vectors + waiting);
            case MATRIX, GIVEN -> passes() * (2 * perVector * vectors + waiting);
            case STREAM -> settings.epochs() * 8 * perVector * vectors;
        };
    }

    /** The block products to expect of each group. */
    double passes() {
        if (settings.rounds() != null) {
            return (double) settings.rounds() * settings.localSteps();
        }
        return settings.method().fromPaper() ? 1000 : 15 + 5.0 * (groups - 1);
    }

    private int sharers() {
        return dividesRows() ? nodes().size() : 1;
    }

    /** The vectors in a group's block product. */
    private double width() {
        int owners = ceilDiv(components, groups);
        return switch (settings.method()) {
            case DAVIDSON -> DavidsonGroup.widthFor(shape.columns(), owners);
            case INCREMENTAL -> 2.0 * owners;
            default -> owners + (kind == OperatorKind.STREAM ? components : 0);
        };
    }

    private static int ceilDiv(int total, int parts) {
        return (total + parts - 1) / parts;
    }

    String name() {
        return switch (kind) {
            case COVARIANCE -> "covariance in one pass";
            case ROWS -> shape.sparse() ? "sparse operator" : "wide operator";
            case MATRIX -> shape.sparse() ? "sparse matrix" : "dense matrix";
            case STREAM -> "mini-batches of " + settings.batch();
            case GIVEN -> "the caller's operator";
        };
    }
}
