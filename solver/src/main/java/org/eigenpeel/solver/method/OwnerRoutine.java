package org.eigenpeel.solver.method;

import static java.util.Objects.requireNonNull;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.result.Metrics;
import org.eigenpeel.solver.settings.Method;

/** One owner's arithmetic. */
public final class OwnerRoutine {

    /** The numbers in a run of a published vector, few enough to travel in one message. */
    public static final int RUN_LENGTH = 30_000;

    private final GroupSetup setup;
    private final int index;
    private final OwnerState state;

    public OwnerRoutine(GroupSetup setup, int index) {
        this.setup = setup;
        this.index = index;
        state = setup.settings().method().fromPaper() ? new GradientOwner(setup, index) : new RitzOwner();
    }

    public OwnerStatus run(OwnerTask task, Consumer<Estimate> topic) {
        if (task instanceof OwnerTask.Step step) {
            return state.step(step);
        }
        if (task instanceof OwnerTask.StepAndPublish both) {
            state.step(both.step());
            return publish(both.end(), topic);
        }
        return publish((OwnerTask.Publish) task, topic);
    }

    private OwnerStatus publish(OwnerTask.Publish end, Consumer<Estimate> topic) {
        OwnerStatus status = state.finish(end);
        List<DoubleBuffer> numbers = new ArrayList<>(runsOf(end.x()));
        // On a stream Σv would be out of date by the next batch, and the group measures it afresh.
        if (setup.settings().method() == Method.EIGENGAME_ALPHA
                && setup.settings().batch() == null) {
            numbers.addAll(runsOf(requireNonNull(end.product())));
        }
        topic.accept(new Estimate(index, end.round(), status.value(), status.isLocked(), numbers));
        double[] truth = setup.placement().truthOf(index);
        return truth == null
                ? status
                : new OwnerStatus(
                        status.value(),
                        status.residual(),
                        status.gradient(),
                        status.deflatedResidual(),
                        status.state(),
                        Metrics.squaredError(truth, end.x().read(0)));
    }

    // Only the last group's own owners read its estimates, and it loads them before it overwrites x,
    // so they need no copy.
    private List<DoubleBuffer> runsOf(Tile whole) {
        if (setup.placement().last()) {
            return List.of(whole.bytes().asDoubleBuffer());
        }
        List<DoubleBuffer> runs = new ArrayList<>();
        for (int from = 0; from < whole.rows(); from += RUN_LENGTH) {
            runs.add(DoubleBuffer.wrap(
                    whole.rows(from, Math.min(whole.rows(), from + RUN_LENGTH)).read(0)));
        }
        return runs;
    }
}
