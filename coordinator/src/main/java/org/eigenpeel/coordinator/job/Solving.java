package org.eigenpeel.coordinator.job;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.pekko.actor.typed.ActorRef;
import org.eigenpeel.coordinator.plan.Plan;
import org.eigenpeel.coordinator.plan.Planner;
import org.eigenpeel.protocol.GroupCommand;
import org.eigenpeel.protocol.Reply;
import org.eigenpeel.protocol.Run;
import org.eigenpeel.protocol.ShardCommand;
import org.eigenpeel.protocol.wire.Messenger;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.method.Iteration;
import org.eigenpeel.solver.moments.Moments;
import org.eigenpeel.solver.moments.Rounding;
import org.eigenpeel.solver.result.Checkpoint;
import org.eigenpeel.solver.result.Eigenpairs;
import org.eigenpeel.solver.result.RowScores;
import org.eigenpeel.solver.rounds.Float32Limits;
import org.eigenpeel.solver.rounds.RoundEffect;
import org.eigenpeel.solver.rounds.Rounds;
import org.eigenpeel.solver.rounds.RunSetup;
import org.eigenpeel.solver.settings.Method;
import org.eigenpeel.solver.settings.SolverSettings;

/** One run: launches the groups, and carries out what its {@link Rounds} decides. */
final class Solving implements Phase {

    private static final int TICKS_PER_SAVE = 4;
    private static final double SAVED_BYTES_PER_TICK = 1e6;

    private final PlannedAttempt planned;
    private final Loading loaded;
    private final Eigenproblem problem;
    private final RunSetup setup;
    private final Run run;
    private final Launches launches;
    private final Rounds rounds;
    private final SecondThoughts thoughts;
    private final Map<Integer, Messenger.Delivery> sent = new HashMap<>();
    private final Answers<Reply.Launched> launched;
    private final Answers<ActorRef<GroupCommand>> groups;
    private Moments seen = Moments.NONE;
    private boolean playing;
    private int round;
    private int started;
    private int ticksSinceSave;

    private Solving(
            PlannedAttempt planned,
            Loading loaded,
            Eigenproblem problem,
            RunSetup setup,
            List<double[]> starts,
            double[] savedValues) {
        this.planned = planned;
        this.loaded = loaded;
        this.problem = problem;
        this.setup = setup;
        launches = new Launches(planned, setup, starts, savedValues);
        run = new Run(planned.setup().attempt(), setup.number());
        rounds = new Rounds(setup, planned.plan().route().isShortSide(), planned.lanes());
        thoughts = new SecondThoughts(planned, problem, setup.iteration());
        round = setup.roundsBefore();
        launched = new Answers<>(planned.plan().nodes());
        groups = new Answers<>(setup.groups().size());
        planned.log().startRun();
    }

    static Solving start(PlannedAttempt planned, Loading loaded, Eigenproblem problem) {
        SolverSettings settings = planned.settings();
        Plan plan = planned.plan();
        int size = problem.operand().size();
        int components = Math.min(plan.components(), problem.mostComponents());
        if (settings.method().fromPaper() && settings.rounds() != null && settings.rounds() < components) {
            throw new BadInputException("--method " + settings.method().label() + " starts component k in round k, so "
                    + components + " components need --rounds " + components + " or more, not " + settings.rounds());
        }
        Checkpoint saved = loaded.isRepeat() ? null : planned.setup().resumeFrom();
        // A new plan may work on the other side of the data, where neither the vectors nor their rounds count.
        if (saved != null && Arrays.stream(saved.estimates()).anyMatch(vector -> vector.length != size)) {
            planned.log().startOver();
            saved = null;
        }
        // A warm start holds components, which the short side cannot use.
        List<double[]> starts = saved != null
                ? List.of(saved.estimates())
                : planned.starts().noisyWarm().stream()
                        .filter(vector -> vector.length == size && !plan.route().isShortSide())
                        .limit(settings.variance() == null ? components : problem.mostComponents())
                        .toList();
        if (saved != null && settings.variance() != null && settings.method().fromPaper()) {
            components = Math.max(components, starts.size());
        }
        Double variance = settings.variance() == null
                ? null
                : settings.variance() * requireNonNull(problem.standard()).trace() / problem.unit();
        Iteration iteration = new Iteration(
                components,
                variance,
                problem.mostComponents(),
                Math.min(size, plan.window()),
                plan.localSteps(),
                plan.blocks(),
                plan.lanczos(),
                plan.wholeSpace() && !problem.operand().symmetrise());
        RunSetup setup = RunSetup.first(
                        settings, iteration, size, plan.groups(), saved == null ? 0 : saved.round(), !starts.isEmpty())
                .after(loaded.runsBefore());
        return new Solving(
                planned,
                loaded,
                problem,
                problem.rounding().isNone() ? setup : setup.stricter(),
                starts,
                saved == null ? new double[0] : saved.state());
    }

    @Override
    public void ask() {
        if (playing) {
            carryOut(rounds.outstanding());
            return;
        }
        for (int node = 0; node < planned.plan().nodes(); node++) {
            if (!sent.containsKey(node)) {
                sent.put(node, planned.send(node, launches.commandFor(node, run, problem.operand())));
            } else if (!launched.has(node)) {
                sent.get(node).repeat();
            } else if (launches.groupsOn(node).anyMatch(group -> !groups.has(group))) {
                planned.send(node, new ShardCommand.Hail());
            }
        }
    }

    @Override
    public Phase on(Reply reply) {
        if (reply instanceof Reply.Report report && report.run().equals(run)) {
            return carryOut(rounds.onReport(report.group(), report.report()));
        } else if (reply instanceof Reply.Gathered gathered && gathered.run().equals(run)) {
            seen = gathered.seen();
            if (planned.settings().method() == Method.DAVIDSON
                    && !planned.plan().route().isShortSide()) {
                problem.unweighted().clearErrors(gathered.pairs());
            }
            return carryOut(
                    planned.compute(() -> rounds.onPairs(gathered.group(), gathered.ticket(), gathered.pairs())));
        } else if (reply instanceof Reply.Launched node && node.run().equals(run)) {
            launched.put(node.node(), node);
        } else if (reply instanceof Reply.Joined group && group.run().equals(run)) {
            groups.put(group.group(), group.ref());
        }
        if (!playing && launched.isComplete() && groups.isComplete()) {
            playing = true;
            sent.clear();
            ask();
        }
        return this;
    }

    private Phase carryOut(List<RoundEffect> effects) {
        Messenger messenger = planned.setup().messenger();
        for (RoundEffect effect : effects) {
            if (effect instanceof RoundEffect.Play play) {
                messenger.send(groups.all().get(play.group()), new GroupCommand.Play(run, play.orders()));
            } else if (effect instanceof RoundEffect.Gather gather) {
                messenger.send(
                        groups.all().get(gather.group()),
                        new GroupCommand.Gather(run, gather.ticket(), gather.upTo(), gather.forResult()));
            } else if (effect instanceof RoundEffect.Played played) {
                round = played.reports().round();
                started = played.reports().owners().size();
                planned.planner().requireRoom(started);
                planned.log().played(played, problem.unit(), fractionOf(played));
                if (planned.plan().runsOnCopy() && Float32Limits.arePassed(setup, played.reports())) {
                    return inFloat64();
                }
                if (thoughts.review(played)) {
                    rounds.requestEnd();
                }
            } else if (effect instanceof RoundEffect.Save save) {
                planned.log().save(save);
            } else if (effect instanceof RoundEffect.Refine refine) {
                if (planned.plan().runsOnCopy() && !Float32Limits.allow(setup, refine.run())) {
                    return inFloat64();
                }
                planned.planner().requireRoom(refine.run().iteration().components());
                return new Solving(
                        planned, loaded, problem, refine.run(), List.of(refine.vectors()), launches.savedValues());
            } else if (effect instanceof RoundEffect.End end) {
                Planner quicker = thoughts.quicker(end.round());
                if (quicker != null) {
                    startOver("The spectrum makes these rounds slow, so the input is read again for another plan.");
                    return loaded.anew(planned.plannedBy(quicker), setup.number() + 1);
                }
                return problem.rounding().isNone() ? finish(end) : finishRounded(end);
            }
        }
        return this;
    }

    private Phase finish(RoundEffect.End end) {
        Eigenproblem solved = planned.isPiped() ? Eigenproblem.ofMoments(planned, seen, Rounding.NONE) : problem;
        // Other passes leave a sample of the rows, and only a caller in this JVM could use the scores.
        int[] scored =
                planned.isByColumns() && loaded.isDirect() && planned.setup().given() != null
                        ? RowScores.spread(problem.operand().size())
                        : new int[0];
        Function<RoundEffect.End, Phase> closing = last -> new Closing(
                planned,
                solved,
                problem.unit(),
                last,
                scored,
                seen.rows(),
                setup.groups().size());
        return planned.plan().route().isShortSide()
                ? new Lengthening(planned, end, scored, closing)
                : closing.apply(end);
    }

    private Phase finishRounded(RoundEffect.End end) {
        Eigenpairs pairs = problem.allowForRounding(end.pairs());
        if (end.trouble() == null && pairs.missing(end.goals()).isEmpty()) {
            planned.log()
                    .notice(
                            "The covariance was summed in float32, as --tol allows. The residuals include a bound on its rounding.");
            return finish(new RoundEffect.End(end.round(), pairs, end.goals(), List.of(), null, false));
        }
        startOver("Sums in float32 were too coarse for the smallest components, so the rows are read again.");
        return loaded.again(setup.number() + 1);
    }

    private Phase inFloat64() {
        startOver("This spectrum needs products in float64, so the input is read again.");
        return loaded.anew(planned.plannedBy(planned.planner().inFloat64()), setup.number() + 1);
    }

    private void startOver(String why) {
        planned.log().notice(why);
        planned.log().stopSolving();
        planned.log().startOver();
    }

    private double fractionOf(RoundEffect.Played played) {
        SolverSettings settings = planned.settings();
        if (settings.batch() == null || settings.rounds() != null || planned.isPiped()) {
            return played.fraction();
        }
        double rows = (double) requireNonNull(problem.standard()).rows() * settings.epochs();
        return Math.min(1, (double) round * settings.localSteps() * settings.batch() / rows);
    }

    @Override
    public void tick() {
        double bytes = 8.0 * started * (setup.size() + round);
        if (planned.setup().saves()
                && playing
                && ++ticksSinceSave >= Math.max(TICKS_PER_SAVE, bytes / SAVED_BYTES_PER_TICK)) {
            ticksSinceSave = 0;
            rounds.requestSave();
        }
    }
}
