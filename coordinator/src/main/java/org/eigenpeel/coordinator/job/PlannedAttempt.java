package org.eigenpeel.coordinator.job;

import java.util.List;
import org.apache.pekko.actor.typed.ActorRef;
import org.eigenpeel.coordinator.plan.Plan;
import org.eigenpeel.coordinator.plan.Planner;
import org.eigenpeel.formats.Input;
import org.eigenpeel.formats.Table;
import org.eigenpeel.protocol.ShardCommand;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.settings.OperatorKind;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.SolverSettings;

/** What all phases after planning share. */
record PlannedAttempt(
        AttemptSetup setup,
        Input input,
        Planner planner,
        Plan plan,
        List<ActorRef<ShardCommand>> shards,
        Starts starts,
        AttemptLog log) {
    SolverSettings settings() {
        return setup.settings();
    }

    Shape shape() {
        return planner.shape();
    }

    ReadOptions readOptions() {
        ReadOptions given = setup.job().readOptions();
        return input instanceof Table table ? table.settle(given) : given;
    }

    /** Whether mini-batches come from a pipe, so that the rows are not known until they end. */
    boolean isPiped() {
        return plan.kind() == OperatorKind.STREAM && input instanceof Table table && table.onePass();
    }

    void send(int node, ShardCommand command) {
        setup.messenger().send(shards.get(node), command);
    }
}
