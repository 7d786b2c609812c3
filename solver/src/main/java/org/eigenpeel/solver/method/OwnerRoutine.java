package org.eigenpeel.solver.method;

import java.util.List;
import org.eigenpeel.solver.settings.Method;
import org.eigenpeel.solver.settings.SolverSettings;
import org.jspecify.annotations.Nullable;

/** An owner's arithmetic. Each step of a round is one {@link #handIn} to the group and one {@link #take} from it. */
public interface OwnerRoutine {
    /**
     * What an owner works with in a step.
     *
     * @param lower the lower owners' estimates of the last round, in order
     */
    record Turn(Orders orders, boolean moves, List<Estimate> lower) {}

    /** The vector that the owner wants multiplied, if any. */
    double @Nullable [] handIn(Turn turn);

    /** Takes the group's answer. */
    void take(Pair pair, Turn turn);

    /** The current estimate. For a stream, its product stands for λx. */
    Pair pair();

    Standing standing();

    /** The routine for {@code settings}, starting from a unit vector; {@code unit} is the operator's. */
    static OwnerRoutine of(SolverSettings settings, double unit, double[] start, Deflation deflation) {
        if (!settings.method().fromPaper()) {
            return new RitzOwner(start, settings.method() == Method.DAVIDSON ? deflation : null);
        }
        Stepper stepper = new Stepper(
                UpdateRule.of(settings.method()), settings.step() == null ? null : settings.step() * unit, deflation);
        return settings.batch() == null ? new IteratingOwner(start, stepper) : new StochasticOwner(start, stepper);
    }
}
