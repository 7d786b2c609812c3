package org.eigenpeel.coordinator.job;

import java.util.List;
import org.eigenpeel.coordinator.plan.Plan;
import org.eigenpeel.coordinator.plan.Planner;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.Tables;
import org.eigenpeel.protocol.Capacity;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.settings.Missing;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.SolverSettings;

/**
 * What a job needs of a cluster to run as fast as it would alone.
 *
 * @param parts sixteenths of the memory of each of its nodes
 * @param small whether it is short, and fits in the heap that plans leave to the garbage collector
 */
public record Demand(int nodes, int parts, boolean small) {
    public static final int WHOLE = 16;

    /** The least memory that a process can be held to. Only the rest is divided. */
    private static final long PROCESS_BYTES = 448L << 20;

    private static final long SMALL_BYTES = 128L << 20;
    private static final double SMALL_SECONDS = 3;
    private static final double READ_BYTES_PER_SECOND = 50e6;

    /** Opens the input and plans the job. Throws what an attempt would if the job cannot run on these nodes. */
    public static Demand of(List<String> inputs, ReadOptions reading, SolverSettings settings, List<Capacity> cluster) {
        Job job = new Job("", inputs, reading, settings, null, null);
        try (Table table = Tables.open(job.inputs(), job.readOptions())) {
            Planner planner = new Planner(table, job.readOptions(), job.settings(), cluster);
            Plan alone = planner.plan();
            List<Capacity> nodes = cluster.subList(0, alone.nodes());
            Shape shape = table.shape();
            if (shape.rows() == 0) {
                return new Demand(nodes.size(), WHOLE, false);
            }
            // The rows' size is a guess, and a share of variance may need any number of components.
            double vectors = job.settings().variance() == null ? 0 : 6.0 * Math.min(shape.rows(), shape.columns());
            double bytes = 1.25 * alone.peakBytes() + vectors * shape.columns() * Double.BYTES;
            long memory = nodes.stream().mapToLong(Capacity::memory).min().orElseThrow();
            long heap = nodes.stream().mapToLong(Capacity::heap).min().orElseThrow();
            int parts = (int) Math.min(WHOLE, 1 + WHOLE * bytes / Math.max(1, memory - PROCESS_BYTES));
            while (parts < WHOLE && !isAsFast(planner, nodes, parts, alone)) {
                parts++;
            }
            boolean isShort = alone.seconds() + shape.bytes() / READ_BYTES_PER_SECOND <= SMALL_SECONDS;
            double rowsWithGaps = table.settle(reading).missingPolicy() == Missing.MEAN ? (double) shape.bytes() : 0;
            return new Demand(nodes.size(), parts, isShort && bytes + rowsWithGaps <= Math.min(SMALL_BYTES, heap / 14));
        }
    }

    private static boolean isAsFast(Planner planner, List<Capacity> nodes, int parts, Plan alone) {
        try {
            Plan shared = planner.on(
                            nodes.stream().map(node -> share(node, parts)).toList())
                    .plan();
            return shared.nodes() == alone.nodes() && shared.seconds() <= 1.05 * alone.seconds();
        } catch (BadInputException doesNotFit) {
            return false;
        }
    }

    /** The node as it looks to a job that has {@code parts} of it. */
    static Capacity share(Capacity node, int parts) {
        long withheld = Math.max(0, node.memory() - PROCESS_BYTES) / WHOLE * (WHOLE - parts);
        return new Capacity(node.memory() - withheld, (long) ((double) node.heap() / WHOLE * parts), node.threads());
    }
}
