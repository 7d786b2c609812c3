package org.eigenpeel.coordinator.rounds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.eigenpeel.protocol.Attempt;
import org.eigenpeel.protocol.GroupCommand;
import org.eigenpeel.protocol.Reply;
import org.eigenpeel.protocol.Run;
import org.eigenpeel.solver.linalg.Natives;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.method.GroupRoutine;
import org.eigenpeel.solver.method.Orders;
import org.eigenpeel.solver.method.Pair;
import org.eigenpeel.solver.method.Standing;
import org.eigenpeel.solver.moments.Moments;
import org.eigenpeel.solver.settings.Method;
import org.eigenpeel.solver.settings.Schedule;
import org.eigenpeel.solver.settings.SolverSettings;
import org.junit.jupiter.api.Test;

/** Round keeping against scripted groups, over a network that loses, delays and repeats messages. */
class RoundsTest {
    private static final int K = 6;
    private static final int SETTLES_AT = 12;
    private static final Run RUN = new Run(new Attempt("job", 2), 0);

    /** Groups whose residuals drop to nothing in a set round. Their vectors are the axes, and λₖ = 1/k. */
    private static final class World {
        final Rounds rounds;
        final List<Span> spans;
        final Random random;
        final double faultRate;
        final int[] roundOf;
        final List<Runnable> inFlight = new ArrayList<>();
        final List<Integer> played = new ArrayList<>();
        final List<Effect.Save> saves = new ArrayList<>();
        final List<Effect.End> ends = new ArrayList<>();
        final List<Orders> orders = new ArrayList<>();
        int widestGap;

        World(SolverSettings.Builder settings, int groups, long seed, double faultRate) {
            spans = Span.divide(K, groups);
            rounds = new Rounds(RUN, settings.components(K).build(), spans, 0);
            random = new Random(seed);
            this.faultRate = faultRate;
            roundOf = new int[groups];
            Arrays.fill(roundOf, -1);
            try (Natives natives = Natives.hold()) {
                natives.awaitAll();
            }
            for (int step = 0; step < 100_000 && (ends.isEmpty() || !inFlight.isEmpty()); step++) {
                if (inFlight.isEmpty() || random.nextDouble() < faultRate / 20) {
                    carryOut(rounds.outstanding());
                    rounds.requestSave();
                } else {
                    inFlight.remove(faultRate == 0 ? 0 : random.nextInt(inFlight.size()))
                            .run();
                }
            }
        }

        void messenger(Runnable delivery) {
            int copies = random.nextDouble() < faultRate ? 2 * random.nextInt(2) : 1;
            IntStream.range(0, copies).forEach(copy -> inFlight.add(delivery));
        }

        void carryOut(List<Effect> effects) {
            for (Effect effect : effects) {
                if (effect instanceof Effect.Send send) {
                    messenger(() -> receive(send.group(), send.command()));
                } else if (effect instanceof Effect.Played round) {
                    played.add(round.board().round());
                } else if (effect instanceof Effect.Save save) {
                    saves.add(save);
                } else {
                    ends.add((Effect.End) effect);
                }
            }
        }

        void receive(int group, GroupCommand command) {
            if (command instanceof GroupCommand.Gather gather) {
                Reply.Gathered reply =
                        new Reply.Gathered(RUN, group, gather.ticket(), pairsOf(group, roundOf[group]), Moments.NONE);
                messenger(() -> carryOut(rounds.on(reply)));
                return;
            }
            Orders given = ((GroupCommand.Go) command).orders();
            if (given.round() > roundOf[group]) {
                assertThat(given.opening() || given.round() == roundOf[group] + 1)
                        .as("no round is skipped")
                        .isTrue();
                roundOf[group] = given.round();
                orders.add(given);
                widestGap = Math.max(
                        widestGap,
                        given.opening()
                                ? 0
                                : given.round() - Arrays.stream(roundOf).min().orElseThrow());
            }
            if (given.round() == roundOf[group]) {
                Reply.Report report = reportOf(RUN, group, given.round(), given.round());
                messenger(() -> carryOut(rounds.on(report)));
                // A superseded attempt's group, which claims to have converged long ago.
                Reply.Report stale = reportOf(new Run(new Attempt("job", 1), 0), group, given.round(), SETTLES_AT);
                messenger(() -> carryOut(rounds.on(stale)));
            }
        }

        Reply.Report reportOf(Run run, int group, int round, int asOf) {
            List<Standing> standings = pairsOf(group, asOf).stream()
                    .map(pair -> new Standing(pair.value(), pair.residual(), 1, pair.residual(), false))
                    .toList();
            GroupRoutine.Outlook outlook = new GroupRoutine.Outlook(
                    0, 0, standings.stream().mapToDouble(Standing::residual).toArray());
            return new Reply.Report(run, group, round, standings, outlook, new double[0], round, 1);
        }

        List<Pair> pairsOf(int group, int round) {
            return IntStream.range(spans.get(group).first(), spans.get(group).end())
                    .mapToObj(k -> {
                        double[] x = new double[K + 1];
                        x[k] = 1;
                        double[] product = Vectors.times(1.0 / (k + 1), x);
                        product[K] = round >= SETTLES_AT ? 0 : 1.0 / (round + 2);
                        return new Pair(x, product);
                    })
                    .toList();
        }
    }

    @Property(tries = 150, seed = "1")
    void faultsChangeNeitherTheRoundsNorTheResult(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 4) int groups, @ForAll boolean power) {
        World world =
                new World(SolverSettings.builder().method(power ? Method.POWER : Method.DAVIDSON), groups, seed, 0.4);
        assertThat(world.played)
                .isEqualTo(IntStream.rangeClosed(1, SETTLES_AT).boxed().toList());
        assertThat(world.widestGap).isLessThanOrEqualTo(1);
        assertEndsRight(world);
        for (Effect.Save save : world.saves) {
            assertThat(save.pairs()).hasSize(K).allMatch(pair -> pair.product()[K] == 1.0 / (save.round() + 2));
        }
    }

    @Property(tries = 150, seed = "2")
    void asyncEndsOnOneGatheredSet(@ForAll long seed, @ForAll @IntRange(min = 2, max = 4) int groups) {
        World world =
                new World(SolverSettings.builder().method(Method.POWER).schedule(Schedule.ASYNC), groups, seed, 0.4);
        assertThat(world.played).isSorted().doesNotHaveDuplicates();
        assertEndsRight(world);
    }

    private static void assertEndsRight(World world) {
        assertThat(world.ends).hasSize(1);
        assertThat(world.ends.get(0).missing()).isEmpty();
        assertThat(world.ends.get(0).pairs().values())
                .containsExactly(new double[] {1, 1 / 2.0, 1 / 3.0, 1 / 4.0, 1 / 5.0, 1 / 6.0}, within(1e-15));
    }

    @Test
    void ownerKStartsInRoundK() {
        World world = new World(SolverSettings.builder().method(Method.POWER), 1, 0, 0);
        assertThat(world.orders).allMatch(orders -> orders.firstWaiting() == Math.min(K, orders.round()));
    }

    @Test
    void aSetNumberOfRoundsGoesOnPastConvergence() {
        assertThat(new World(SolverSettings.builder().rounds(20), 2, 0, 0).played)
                .hasSize(20);
    }

    @Test
    void theLimitEndsARunThatFallsShort() {
        Effect.End end = new World(SolverSettings.builder().maxRounds(4), 3, 0, 0).ends.get(0);
        assertThat(end.round()).isEqualTo(4);
        assertThat(end.missing()).isNotEmpty();
    }
}
