package org.eigenpeel.benchmarks;

import java.util.Collections;
import java.util.List;
import org.eigenpeel.coordinator.plan.Planner;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.Tables;
import org.eigenpeel.protocol.Capacity;
import org.eigenpeel.solver.settings.Choice;
import org.eigenpeel.solver.settings.Layout;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.SolverSettings;

/**
 * Prints the seconds that the planner expects on some nodes, which no command shows for a cluster. Arguments:
 * the file, K, the number of nodes, each one's memory in GiB, and optionally a layout or "any", each one's threads, and a
 * number of rounds in place of the planner's guess.
 */
public final class Prediction {
    private Prediction() {}

    public static void main(String[] args) {
        SolverSettings settings = SolverSettings.builder()
                .components(Integer.valueOf(args[1]))
                .layout(
                        args.length > 4 && !args[4].equals("any")
                                ? Choice.parse(Layout.class, "The layout", args[4])
                                : null)
                .rounds(args.length > 6 ? Integer.valueOf(args[6]) : null)
                .build();
        long memory = Long.parseLong(args[3]) << 30;
        // The launcher gives the heap up to half.
        List<Capacity> nodes = Collections.nCopies(
                Integer.parseInt(args[2]),
                new Capacity(memory, memory / 2, args.length > 5 ? Integer.parseInt(args[5]) : 1));
        try (Table table = Tables.open(List.of(args[0]), ReadOptions.DEFAULTS)) {
            Planner planner = new Planner(table, ReadOptions.DEFAULTS, settings, nodes);
            System.out.println(planner.plan().seconds());
        }
    }
}
