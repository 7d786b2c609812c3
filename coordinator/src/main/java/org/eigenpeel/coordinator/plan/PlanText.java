package org.eigenpeel.coordinator.plan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.eigenpeel.protocol.Capacity;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.Shape;

/** What the user reads of the plans for an input of this shape. */
record PlanText(Shape shape) {
    List<String> explain(List<CandidatePlan> candidates, CandidatePlan chosen) {
        List<String> lines = new ArrayList<>();
        lines.add(String.format(
                Locale.ROOT,
                "Input: %s rows, %,d columns, %s, %s in memory",
                shape.rows() == 0 ? "an unknown number of" : String.format(Locale.ROOT, "about %,d", shape.rows()),
                shape.columns(),
                shape.sparse() ? "sparse" : "dense",
                Memory.format((double) shape.bytes())));
        for (CandidatePlan plan : candidates) {
            Memory need = plan.need();
            lines.add(String.format(
                    Locale.ROOT,
                    "%-28s %-10s %s beside the rows, %s",
                    plan.name(),
                    plan.layout().label(),
                    Memory.format(need.heap() + need.offHeap()),
                    plan.fits()
                            ? String.format(
                                    Locale.ROOT,
                                    "%s read again each round, about %.2f s",
                                    Memory.format(plan.bytesOnDisk()),
                                    plan.seconds())
                            : "which does not fit"));
        }
        lines.add(line(chosen));
        return lines;
    }

    String line(CandidatePlan plan) {
        String data = plan.bytesKept() == 0 || plan.route().formsMatrix()
                ? ""
                : plan.bytesOnDisk() > 0
                        ? ", " + Memory.format(plan.bytesOnDisk()) + " read again each round"
                        : plan.search().rough() ? ", in memory as float32" : ", in memory";
        int nodes = plan.nodes().size();
        return String.format(
                Locale.ROOT,
                "Plan: %s (%,d column%s%s); %s, %s%s; %d group%s%s.",
                plan.name(),
                shape.columns(),
                shape.columns() == 1 ? "" : "s",
                data,
                plan.settings().method().label(),
                plan.settings().schedule().label(),
                plan.searchWords(),
                plan.groups(),
                plan.groups() == 1 ? "" : "s",
                nodes == 1 ? "" : ", " + plan.layout().label() + " on " + nodes + " nodes");
    }

    BadInputException tooLarge(CandidatePlan plan, List<Capacity> cluster) {
        Capacity smallest =
                cluster.stream().min(Comparator.comparingLong(Capacity::memory)).orElseThrow();
        return new BadInputException(String.format(
                Locale.ROOT,
                "The job does not fit in memory: %d components of %,d columns need about %s on a node, even with no rows held, and it has %s (%s of heap). Raise --memory, lower -k, or use more nodes",
                plan.components(),
                shape.columns(),
                Memory.format(plan.need().total()),
                Memory.format((double) smallest.memory()),
                Memory.format((double) smallest.heap())));
    }
}
