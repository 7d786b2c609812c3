package org.eigenpeel.coordinator.rounds;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.eigenpeel.protocol.GroupCommand;
import org.eigenpeel.protocol.Reply;
import org.eigenpeel.protocol.Run;
import org.eigenpeel.solver.method.Orders;
import org.eigenpeel.solver.method.Pair;
import org.eigenpeel.solver.method.Standing;
import org.eigenpeel.solver.moments.Moments;
import org.eigenpeel.solver.result.Eigenpairs;
import org.eigenpeel.solver.result.Goals;
import org.eigenpeel.solver.settings.Method;
import org.eigenpeel.solver.settings.Schedule;
import org.eigenpeel.solver.settings.SolverSettings;
import org.jspecify.annotations.Nullable;

/** Keeps the rounds of one run: starts each, gathers the pairs when they may pass, and ends the run. */
public final class Rounds {
    // Flow control under the async schedule: without it, fast groups bury a slow node in estimates that it cannot use.
    private static final int MOST_LEAD = 10;

    private final Run run;
    private final SolverSettings settings;
    private final List<Span> groups;
    private final Steering steering;
    private final int openingRound;
    private final boolean primes;
    private final Orders[] sent;
    private final Reply.Report[] latest;
    private final int[] credit;
    private final Map<Integer, Reply.Gathered> gathered = new TreeMap<>();
    private final Distance distance = new Distance();
    private @Nullable Board board;
    private int playedRound;
    private int ticket;
    private @Nullable Purpose gathering;
    private int gatheredRound;
    private boolean saveWanted;
    private boolean ended;

    private enum Purpose {
        SAVE,
        TEST,
        END
    }

    /** A run that goes on from {@code roundsBefore}. */
    public Rounds(Run run, SolverSettings settings, List<Span> groups, int roundsBefore) {
        this.run = run;
        this.settings = settings;
        this.groups = groups;
        steering = Steering.of(settings, groups);
        primes = settings.method().fromPaper() && settings.batch() == null;
        openingRound = primes ? roundsBefore : roundsBefore + 1;
        playedRound = roundsBefore;
        sent = new Orders[groups.size()];
        Arrays.fill(sent, steering.orders(openingRound, true));
        latest = new Reply.Report[groups.size()];
        credit = new int[groups.size()];
    }

    /** Every request that has no answer yet: the opening round at first, and later whatever should be asked again. */
    public List<Effect> outstanding() {
        List<Effect> effects = new ArrayList<>();
        for (int group = 0; group < sent.length && !ended; group++) {
            if (isPlaying(group)) {
                effects.add(new Effect.Send(group, new GroupCommand.Go(run, sent[group])));
            }
            if (gathering != null && !gathered.containsKey(group)) {
                effects.add(new Effect.Send(group, new GroupCommand.Gather(run, ticket)));
            }
        }
        return effects;
    }

    /** Asks for a {@link Effect.Save} at the end of a round. */
    public void requestSave() {
        saveWanted = true;
    }

    public List<Effect> on(Reply.Report report) {
        int group = report.group();
        if (ended || !report.run().equals(run) || !isPlaying(group) || report.round() != sent[group].round()) {
            return List.of();
        }
        latest[group] = report;
        List<Effect> effects = new ArrayList<>();
        int slowest = Arrays.stream(latest)
                .mapToInt(last -> last == null ? -1 : last.round())
                .min()
                .orElseThrow();
        if (slowest >= openingRound && (board == null || slowest > board.round()) && gathering != Purpose.END) {
            close(Board.of(slowest, List.of(latest)), effects);
        }
        release(effects);
        return effects;
    }

    private void close(Board played, List<Effect> effects) {
        board = played;
        Arrays.fill(credit, settings.schedule() == Schedule.ASYNC ? MOST_LEAD : 1);
        Steering.Verdict verdict = steering.review(played);
        if (played.round() > playedRound && played.steps() > 0) {
            playedRound = played.round();
            effects.add(new Effect.Played(played, distance.fractionDone(played, settings)));
        }
        boolean exact = settings.rounds() != null;
        int limit = exact
                ? requireNonNull(settings.rounds())
                : Objects.requireNonNullElse(settings.maxRounds(), steering.patience());
        if (verdict == Steering.Verdict.OVER
                || played.round() >= limit
                || overflowed(played)
                || (verdict == Steering.Verdict.HOPELESS && !exact)) {
            gather(Purpose.END, effects);
        } else if (gathering == null && verdict == Steering.Verdict.TEST && !exact) {
            gather(Purpose.TEST, effects);
        } else if (gathering == null && saveWanted) {
            gather(Purpose.SAVE, effects);
        }
    }

    private void gather(Purpose purpose, List<Effect> effects) {
        gathering = purpose;
        gatheredRound = playedRound;
        gathered.clear();
        ticket++;
        for (int group = 0; group < sent.length; group++) {
            effects.add(new Effect.Send(group, new GroupCommand.Gather(run, ticket)));
        }
    }

    public List<Effect> on(Reply.Gathered reply) {
        if (gathering == null || !reply.run().equals(run) || reply.ticket() != ticket) {
            return List.of();
        }
        gathered.put(reply.group(), reply);
        if (gathered.size() < groups.size()) {
            return List.of();
        }
        Purpose purpose = gathering;
        gathering = null;
        List<Pair> pairs = gathered.values().stream()
                .flatMap(part -> part.pairs().stream())
                .toList();
        if (purpose != Purpose.SAVE) {
            Effect.End end = judge(pairs, reply.seen());
            if (purpose == Purpose.END || end.missing().isEmpty()) {
                ended = true;
                return List.of(end);
            }
            steering.testFailed();
        }
        gathered.clear();
        List<Effect> effects = new ArrayList<>();
        release(effects);
        if (saveWanted) {
            saveWanted = false;
            effects.add(new Effect.Save(gatheredRound, pairs));
        }
        return effects;
    }

    private Effect.End judge(List<Pair> pairs, Moments seen) {
        Board last = requireNonNull(board);
        Eigenpairs result = settings.method() == Method.DAVIDSON
                ? Eigenpairs.rotated(pairs, settings.which())
                : Eigenpairs.of(pairs, settings.which());
        Goals goals = Goals.of(settings.tolerance(), result.values(), last.lowest());
        List<Integer> missing = result.missing(goals);
        if (overflowed(last)) {
            return new Effect.End(
                    playedRound,
                    result,
                    goals,
                    missing,
                    "The run diverged: a step went beyond the range of a double; lower --step.",
                    true,
                    seen);
        }
        // Pairs that pass need no excuse, except that the paper's methods may have found true pairs that are not the
        // top ones.
        String trouble = missing.isEmpty() && !primes ? null : steering.trouble();
        return new Effect.End(playedRound, result, goals, missing, trouble, false, seen);
    }

    private static boolean overflowed(Board played) {
        return played.standings().stream().anyMatch(Standing::overflowed);
    }

    // Outside the async schedule the groups stand still during a gathering, so that it is of one round.
    private void release(List<Effect> effects) {
        if (gathering == Purpose.END || (gathering != null && settings.schedule() != Schedule.ASYNC)) {
            return;
        }
        for (int group = 0; group < sent.length; group++) {
            if (!isPlaying(group) && credit[group] > 0) {
                Orders orders = steering.orders(sent[group].round() + 1, false);
                Span span = groups.get(group);
                // A locked group has nothing to hurry for.
                credit[group] = span.end() <= orders.firstMoving() ? 0 : credit[group] - 1;
                sent[group] = orders;
                effects.add(new Effect.Send(group, new GroupCommand.Go(run, orders)));
            }
        }
    }

    private boolean isPlaying(int group) {
        return latest[group] == null || latest[group].round() < sent[group].round();
    }
}
