package org.eigenpeel.coordinator.rounds;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.eigenpeel.protocol.Reply;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.method.Orders;
import org.eigenpeel.solver.method.Standing;
import org.eigenpeel.solver.result.Eigenpairs;
import org.eigenpeel.solver.result.Goals;
import org.eigenpeel.solver.settings.Schedule;
import org.eigenpeel.solver.settings.SolverSettings;
import org.jspecify.annotations.Nullable;

/** Hands out the shift σ, the goals and the locks of the default method. */
final class DavidsonSteering implements Steering {
    // Rayleigh–Ritz across groups can shrink a residual, so the test is worth trying a little early.
    private static final double EARLY = 2;

    private final SolverSettings settings;
    private final List<Span> groups;
    private int locked;
    private double shift;
    private double tightest;
    private double tightening = 1;
    private int failures;
    private long products;
    private int idleRounds;

    DavidsonSteering(SolverSettings settings, List<Span> groups) {
        this.settings = settings;
        this.groups = groups;
    }

    @Override
    public Orders orders(int round, boolean opening) {
        Span last = groups.get(settings.schedule() == Schedule.SEQUENTIAL && !opening ? locked : groups.size() - 1);
        return new Orders(round, opening, groups.get(locked).first(), last.end(), shift, tightest / 4);
    }

    @Override
    public Verdict review(Board board) {
        Goals goals = board.goals(settings.tolerance());
        shift = shiftFor(board);
        tightest = Math.max(goals.tightest(board.values()) * tightening, goals.floor() / 4);

        boolean lastHasMoved = settings.schedule() != Schedule.SEQUENTIAL || locked == groups.size() - 1;
        // One more group a round at most, so that each is judged against lower estimates that no longer move.
        int most = Math.min(locked + 1, groups.size() - 1);
        locked = 0;
        while (locked < most && meets(board.reports().get(locked), value -> tightest)) {
            locked++;
        }

        double early = groups.size() == 1 ? 1 : EARLY;
        idleRounds = board.products() == products ? idleRounds + 1 : 0;
        products = board.products();
        if (isStuck()) {
            return Verdict.HOPELESS;
        }
        boolean mayPass = lastHasMoved
                && board.reports().stream().allMatch(report -> meets(report, value -> early * goals.of(value)));
        return mayPass ? Verdict.TEST : Verdict.GO_ON;
    }

    /** Deflation parks directions at σ, which has to be clear of the wanted values, even those at 0 or below. */
    private static double shiftFor(Board board) {
        double largest = Vectors.largest(board.values());
        return 1.5 * board.lowest() - 0.001 * (largest == 0 ? 1 : largest);
    }

    private static boolean meets(Reply.Report report, DoubleUnaryOperator goal) {
        for (int place = 0; place < report.standings().size(); place++) {
            Standing owner = report.standings().get(place);
            if (!(Math.min(owner.residual(), report.outlook().residuals()[place])
                    <= goal.applyAsDouble(owner.value()))) {
                return false;
            }
        }
        return report.outlook().overlap() <= Eigenpairs.NEARLY_ORTHOGONAL / 2;
    }

    /** Rotating within a cluster of eigenvalues can add residuals up, so a test that keeps failing asks more of each. */
    @Override
    public void testFailed() {
        if (++failures % (groups.size() + 1) == 0) {
            tightening /= 4;
            locked = 0;
        }
    }

    private boolean isStuck() {
        return idleRounds > 20 + 10 * groups.size();
    }

    @Override
    public @Nullable String trouble() {
        return isStuck() ? "Rounding errors keep the residuals from falling any further; raise --tol." : null;
    }

    @Override
    public int patience() {
        return 1000 * (settings.schedule() == Schedule.SEQUENTIAL ? groups.size() : 1);
    }
}
