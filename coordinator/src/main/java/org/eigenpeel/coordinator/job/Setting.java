package org.eigenpeel.coordinator.job;

import java.util.List;
import org.apache.pekko.actor.typed.ActorRef;
import org.eigenpeel.coordinator.plan.Plan;
import org.eigenpeel.coordinator.plan.Planner;
import org.eigenpeel.data.Input;
import org.eigenpeel.data.Table;
import org.eigenpeel.protocol.ShardCommand;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.settings.OperatorKind;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.SolverSettings;

/** What all phases after planning share. */
record Setting(
        Assignment assignment,
        Input input,
        Planner planner,
        Plan plan,
        List<ActorRef<ShardCommand>> shards,
        Starts starts,
        Journal journal) {
    SolverSettings settings() {
        return assignment.settings();
    }

    Shape shape() {
        return planner.shape();
    }

    ReadOptions readOptions() {
        ReadOptions given = assignment.job().readOptions();
        return input instanceof Table table ? table.settle(given) : given;
    }

    /** Whether mini-batches come from a pipe, so that the rows are not known until they end. */
    boolean isPiped() {
        return plan.kind() == OperatorKind.STREAM && input instanceof Table table && table.onePass();
    }

    void send(int node, ShardCommand command) {
        assignment.post().send(shards.get(node), command);
    }
}
