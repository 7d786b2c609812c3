package org.eigenpeel.coordinator.job;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.eigenpeel.coordinator.plan.Plan;
import org.eigenpeel.coordinator.plan.Planner;
import org.eigenpeel.formats.Input;
import org.eigenpeel.formats.Table;
import org.eigenpeel.protocol.Reply;
import org.eigenpeel.protocol.ShardCommand;
import org.eigenpeel.protocol.wire.Messenger;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.operator.Route;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.SolverSettings;

/** What all phases after planning share. The last rotation runs on {@code lanes}. */
record PlannedAttempt(
        AttemptSetup setup,
        Input input,
        Planner planner,
        Plan plan,
        List<Reply.Enlisted> nodes,
        Starts starts,
        AttemptLog log,
        Lanes lanes) {

    SolverSettings settings() {
        return setup.settings();
    }

    Shape shape() {
        return planner.shape();
    }

    Table table() {
        return (Table) input;
    }

    ReadOptions readOptions() {
        ReadOptions given = setup.job().readOptions();
        return input instanceof Table table ? table.settle(given) : given;
    }

    /** Whether mini-batches come from a pipe, so that the rows are not known until they end. */
    boolean isPiped() {
        return plan.route() == Route.STREAM && table().onePass();
    }

    boolean isByColumns() {
        return plan.route().isByColumns(shape().sparse());
    }

    /** The attempt with a new plan on the same nodes, for an input that turned out to have so many rows. */
    PlannedAttempt withRows(long rows) {
        return plannedBy(planner.withRows(rows, nodes.size()));
    }

    PlannedAttempt plannedBy(Planner informed) {
        Plan better = informed.plan();
        setup.tell(new JobEvent.Notice(better.line()));
        return new PlannedAttempt(setup, input, informed, better, nodes.subList(0, better.nodes()), starts, log, lanes);
    }

    Messenger.Delivery send(int node, ShardCommand command) {
        return setup.messenger().send(nodes.get(node).shard(), command);
    }

    /** Runs {@code work} once one of the node's cores is free. */
    <T> T compute(Supplier<T> work) {
        CompletableFuture<T> result = new CompletableFuture<>();
        lanes.cores().compute(() -> result.complete(work.get()));
        return result.join();
    }
}
