package org.eigenpeel.solver.rounds;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Columns;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.method.GroupReport;
import org.eigenpeel.solver.method.Orders;
import org.eigenpeel.solver.method.Pairs;
import org.eigenpeel.solver.method.Spectrum;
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

    private final RunSetup run;
    private final SolverSettings settings;
    private final Lanes lanes;
    private final ConvergencePolicy policy;
    private final boolean alwaysRotates;
    private final int openingRound;
    private final Orders[] sent;
    private final GroupReport[] latest;
    private final int[] credit;
    private final Map<Integer, Pairs> gathered = new TreeMap<>();
    private final ProgressEstimate progress = new ProgressEstimate();
    private @Nullable RoundReports reports;
    private int playedRound;
    private int ticket;
    private @Nullable Purpose gathering;
    private int gatheredRound;
    private int gatheredOwners;
    private boolean saveWanted;
    private boolean endWanted;
    private boolean ended;

    private enum Purpose {
        SAVE,
        TEST,
        END
    }

    /** The last rotation runs on {@code lanes}. The vectors of a {@code shortSide} will be turned into long ones. */
    public Rounds(RunSetup run, boolean shortSide, Lanes lanes) {
        // The long vectors' overlaps are the entries of UᵀGU off its diagonal, which only LAPACK's pairs are free of.
        alwaysRotates = shortSide && !run.iteration().wholeSpace();
        this.run = run;
        this.lanes = lanes;
        settings = run.settings();
        policy = ConvergencePolicy.of(run);
        boolean measuresFirst = settings.method().fromPaper() && (settings.batch() == null || run.roundsBefore() > 0);
        openingRound = run.roundsBefore() + (measuresFirst ? 0 : 1);
        playedRound = run.roundsBefore();
        int groups = run.groups().size();
        sent = new Orders[groups];
        Arrays.fill(sent, policy.orders(openingRound, true));
        latest = new GroupReport[groups];
        credit = new int[groups];
    }

    /** Every request that has no answer yet: the opening round at first, and later whatever should be asked again. */
    public List<RoundEffect> outstanding() {
        List<RoundEffect> effects = new ArrayList<>();
        for (int group = 0; group < sent.length && !ended; group++) {
            if (isPlaying(group)) {
                effects.add(new RoundEffect.Play(group, sent[group]));
            }
            if (gathering != null && !gathered.containsKey(group)) {
                effects.add(gatherFrom(group));
            }
        }
        return effects;
    }

    /** Asks for a {@link RoundEffect.Save} at the end of a round. */
    public void requestSave() {
        saveWanted = true;
    }

    /** Has the run end after the next round, however far it has come. */
    public void requestEnd() {
        endWanted = true;
    }

    public List<RoundEffect> onReport(int group, GroupReport report) {
        if (ended || !isPlaying(group) || report.round() != sent[group].round()) {
            return List.of();
        }
        latest[group] = report;
        List<RoundEffect> effects = new ArrayList<>();
        int slowest = Arrays.stream(latest)
                .mapToInt(last -> last == null ? -1 : last.round())
                .min()
                .orElseThrow();
        if (slowest >= openingRound && (reports == null || slowest > reports.round()) && gathering != Purpose.END) {
            close(RoundReports.of(slowest, List.of(latest), run.groups()), effects);
        }
        release(effects);
        return effects;
    }

    private void close(RoundReports played, List<RoundEffect> effects) {
        reports = played;
        Arrays.fill(credit, settings.schedule() == Schedule.ASYNC ? MOST_LEAD : 1);
        ConvergencePolicy.Verdict verdict = policy.review(played);
        if (played.round() > playedRound && played.steps() > 0) {
            playedRound = played.round();
            effects.add(new RoundEffect.Played(
                    played, policy.owners(), progress.fractionDone(played, run, policy.owners())));
        }
        boolean exact = settings.rounds() != null;
        int limit = exact
                ? requireNonNull(settings.rounds())
                : Objects.requireNonNullElse(settings.maxRounds(), policy.patience());
        if (verdict == ConvergencePolicy.Verdict.OVER
                || played.round() >= limit
                || endWanted
                || played.overflowed()
                || (verdict == ConvergencePolicy.Verdict.HOPELESS && !exact)) {
            gather(Purpose.END, policy.owners(), effects);
        } else if (gathering == null && verdict == ConvergencePolicy.Verdict.TEST && !exact) {
            gather(Purpose.TEST, policy.owners(), effects);
        } else if (gathering == null && saveWanted && !played.owners().isEmpty()) {
            gather(Purpose.SAVE, played.owners().size(), effects);
        }
    }

    private void gather(Purpose purpose, int owners, List<RoundEffect> effects) {
        gathering = purpose;
        gatheredRound = playedRound;
        gatheredOwners = owners;
        gathered.values().forEach(Pairs::close);
        gathered.clear();
        ticket++;
        IntStream.range(0, sent.length).forEach(group -> effects.add(gatherFrom(group)));
    }

    private RoundEffect gatherFrom(int group) {
        return new RoundEffect.Gather(group, ticket, gatheredOwners, gathering != Purpose.SAVE);
    }

    /** Takes {@code part} over, and closes it. */
    public List<RoundEffect> onPairs(int group, int answeredTicket, Pairs part) {
        if (gathering == null || answeredTicket != ticket || gathered.putIfAbsent(group, part) != null) {
            part.close();
            return List.of();
        }
        if (gathered.size() < sent.length) {
            return List.of();
        }
        Purpose purpose = gathering;
        gathering = null;
        List<RoundEffect> effects = new ArrayList<>();
        try (Pairs pairs = Pairs.join(List.copyOf(gathered.values()))) {
            gathered.clear();
            if (purpose == Purpose.SAVE) {
                saveWanted = false;
                effects.add(new RoundEffect.Save(
                        gatheredRound, Columns.toArrays(requireNonNull(pairs.vectors())), pairs.values()));
            } else {
                RoundEffect last = conclude(pairs, purpose == Purpose.END);
                ended = last != null;
                if (last != null) {
                    return List.of(last);
                }
            }
        }
        release(effects);
        return effects;
    }

    /** The effect that ends this run, or null if it goes on. */
    private @Nullable RoundEffect conclude(Pairs pairs, boolean regardless) {
        RoundReports last = requireNonNull(reports);
        DoubleUnaryOperator goodEnough = alwaysRotates ? null : last.goals(settings.tolerance())::of;
        Eigenpairs all = settings.method() == Method.DAVIDSON
                ? Eigenpairs.rotated(pairs, Eigenpairs.NO_SCORES, settings.which(), goodEnough, lanes)
                : Eigenpairs.of(pairs, settings.which(), lanes);
        Eigenpairs result = all.leading(run.iteration().wanted(all.values()));
        Goals goals = Goals.of(settings.tolerance(), result.values(), last.lowest());
        List<Integer> missing = result.missing(goals);
        if (last.overflowed()) {
            return new RoundEffect.End(
                    playedRound,
                    result,
                    goals,
                    missing,
                    "The run diverged: a step went beyond the range of a double; lower --step.",
                    true);
        }
        if (policy.handsOver() && !regardless) {
            return new RoundEffect.Refine(run.refining(playedRound, true, run.spectrum()), result.vectors());
        }
        RunSetup larger = regardless || !missing.isEmpty() || policy.doubt() != null
                ? null
                : run.withMoreOwners(result.values(), playedRound);
        if (larger != null) {
            return new RoundEffect.Refine(larger, result.vectors());
        }
        if (regardless || missing.isEmpty()) {
            return new RoundEffect.End(
                    playedRound, result, goals, missing, missing.isEmpty() ? policy.doubt() : policy.trouble(), false);
        }
        Spectrum stricter = policy.testFailed();
        return stricter == null
                ? null
                : new RoundEffect.Refine(run.refining(playedRound, false, stricter), result.vectors());
    }

    // Outside the async schedule the groups stand still during a gathering, so that it is of one round.
    private void release(List<RoundEffect> effects) {
        if (gathering == Purpose.END || (gathering != null && settings.schedule() != Schedule.ASYNC)) {
            return;
        }
        for (int group = 0; group < sent.length; group++) {
            if (!isPlaying(group) && credit[group] > 0) {
                Orders orders = policy.orders(sent[group].round() + 1, false);
                // A group whose owners all stand still gains nothing by running ahead.
                credit[group] = run.groups().get(group).end() <= orders.firstMoving() ? 0 : credit[group] - 1;
                sent[group] = orders;
                effects.add(new RoundEffect.Play(group, orders));
            }
        }
    }

    private boolean isPlaying(int group) {
        return latest[group] == null || latest[group].round() < sent[group].round();
    }
}
