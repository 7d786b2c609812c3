package org.eigenpeel.coordinator.job;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.pekko.actor.typed.ActorRef;
import org.eigenpeel.coordinator.rounds.Effect;
import org.eigenpeel.coordinator.rounds.Rounds;
import org.eigenpeel.coordinator.rounds.Span;
import org.eigenpeel.protocol.GroupCommand;
import org.eigenpeel.protocol.Reply;
import org.eigenpeel.protocol.Run;
import org.eigenpeel.protocol.ShardCommand;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.result.Checkpoint;
import org.eigenpeel.solver.settings.Layout;
import org.eigenpeel.solver.settings.SolverSettings;

/** One run: launches the groups, and carries out what its {@link Rounds} decides. */
final class Solving implements Phase {
    private static final int TICKS_PER_SAVE = 4;
    private static final double SAVED_BYTES_PER_TICK = 1e6;

    private final PlannedAttempt planned;
    private final Problem problem;
    private final Run run;
    private final List<double[]> starts;
    private final List<Span> spans;
    private final Rounds rounds;
    private final Answers<Reply.Launched> launched;
    private final Answers<ActorRef<GroupCommand>> groups;
    private boolean playing;
    private int round;
    private int ticksSinceSave;

    private Solving(
            PlannedAttempt planned,
            Problem problem,
            int stage,
            int components,
            List<double[]> starts,
            int roundsBefore) {
        this.planned = planned;
        this.problem = problem;
        this.starts = starts;
        run = new Run(planned.setup().attempt(), stage);
        spans = Span.divide(components, planned.plan().groups());
        rounds = new Rounds(run, planned.settings(), spans, roundsBefore);
        round = roundsBefore;
        launched = new Answers<>(planned.plan().nodes());
        groups = new Answers<>(spans.size());
        planned.log().startRun();
    }

    static Solving start(PlannedAttempt planned, Problem problem) {
        Checkpoint saved = planned.setup().resumeFrom();
        if (saved != null) {
            if (saved.estimates()[0].length != planned.shape().columns()) {
                throw new BadInputException(
                        "The input's columns have changed since the job's checkpoint; submit it again");
            }
            return new Solving(
                    planned, problem, 0, saved.estimates().length, Arrays.asList(saved.estimates()), saved.round());
        }
        SolverSettings settings = planned.settings();
        int components = Math.min(planned.plan().components(), problem.mostComponents());
        if (settings.method().fromPaper() && settings.rounds() != null && settings.rounds() < components) {
            throw new BadInputException("--method " + settings.method().label() + " starts component k in round k, so "
                    + components + " components need --rounds " + components + " or more, not " + settings.rounds());
        }
        List<double[]> warm = new Span(0, components).of(planned.starts().warm());
        return new Solving(planned, problem, 0, components, planned.starts().noisy(warm, 0), 0);
    }

    @Override
    public void ask() {
        if (playing) {
            carryOut(rounds.outstanding());
            return;
        }
        for (int node = 0; node < planned.plan().nodes(); node++) {
            List<ShardCommand.Placement> placements = placementsOn(node);
            if (!launched.has(node) || !placements.stream().allMatch(placement -> groups.has(placement.group()))) {
                planned.send(node, launchFor(node, placements));
            }
        }
    }

    private List<ShardCommand.Placement> placementsOn(int node) {
        int hosts = Math.min(planned.plan().nodes(), spans.size());
        return IntStream.range(0, spans.size())
                .filter(group -> (long) group * hosts / spans.size() == node)
                .mapToObj(group -> {
                    Span span = spans.get(group);
                    return new ShardCommand.Placement(
                            group,
                            span.first(),
                            span.end() - span.first(),
                            span.of(starts),
                            span.of(planned.starts().truth()));
                })
                .toList();
    }

    private ShardCommand.Launch launchFor(int node, List<ShardCommand.Placement> placements) {
        List<ActorRef<ShardCommand>> others = new ArrayList<>();
        if (planned.plan().layout() == Layout.SHARDED) {
            others.addAll(planned.shards());
            others.remove(node);
        }
        return new ShardCommand.Launch(
                run,
                problem.unit(),
                problem.standard(),
                placements.isEmpty() ? null : problem.covariance(),
                placements,
                others);
    }

    @Override
    public Phase on(Reply reply) {
        if (reply instanceof Reply.Report report) {
            return carryOut(rounds.on(report));
        } else if (reply instanceof Reply.Gathered gathered) {
            return carryOut(rounds.on(gathered));
        } else if (reply instanceof Reply.Launched node && node.run().equals(run)) {
            launched.put(node.node(), node);
        } else if (reply instanceof Reply.Joined group && group.run().equals(run)) {
            groups.put(group.group(), group.ref());
        }
        if (!playing && launched.isComplete() && groups.isComplete()) {
            playing = true;
            ask();
        }
        return this;
    }

    private Phase carryOut(List<Effect> effects) {
        for (Effect effect : effects) {
            if (effect instanceof Effect.Send send) {
                planned.setup().messenger().send(groups.all().get(send.group()), send.command());
            } else if (effect instanceof Effect.Played played) {
                round = played.board().round();
                planned.log().played(played.board(), problem.unit(), fractionOf(played));
            } else if (effect instanceof Effect.Save save) {
                planned.log().save(save.round(), save.pairs());
            } else if (effect instanceof Effect.End end) {
                return after(end);
            }
        }
        return this;
    }

    private double fractionOf(Effect.Played played) {
        SolverSettings settings = planned.settings();
        if (settings.batch() == null || settings.rounds() != null || planned.isPiped()) {
            return played.fraction();
        }
        double rows = (double) requireNonNull(problem.standard()).rows() * settings.epochs();
        return Math.min(1, (double) round * settings.localSteps() * settings.batch() / rows);
    }

    private Phase after(Effect.End end) {
        Double share = planned.settings().variance();
        if (share == null) {
            return new Closing(planned, problem, end, end.pairs(), spans.size());
        }
        VarianceTarget target = new VarianceTarget(
                share * requireNonNull(problem.standard()).trace() / problem.unit(),
                end.pairs().values());
        int components = end.pairs().values().length;
        if (target.isReached()
                || components == problem.mostComponents()
                || !end.missing().isEmpty()
                || end.trouble() != null) {
            return new Closing(planned, problem, end, end.pairs().leading(target.fewest()), spans.size());
        }
        int grown = Math.min(problem.mostComponents(), target.nextTry());
        planned.planner().requireRoom(planned.plan(), grown);
        int stage = run.stage() + 1;
        return new Solving(
                planned,
                problem,
                stage,
                grown,
                planned.starts().noisy(Arrays.asList(end.pairs().vectors()), stage),
                end.round());
    }

    /** A stream's state is more than its estimates, so it is not saved, and starts over after a loss. */
    @Override
    public void tick() {
        double bytes =
                8.0 * spans.get(spans.size() - 1).end() * (planned.shape().columns() + round);
        if (planned.setup().saves()
                && planned.settings().batch() == null
                && playing
                && ++ticksSinceSave >= Math.max(TICKS_PER_SAVE, bytes / SAVED_BYTES_PER_TICK)) {
            ticksSinceSave = 0;
            rounds.requestSave();
        }
    }
}
