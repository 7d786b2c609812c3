package org.eigenpeel.solver.rounds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.eigenpeel.solver.linalg.Columns;
import org.eigenpeel.solver.linalg.Cores;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Natives;
import org.eigenpeel.solver.method.GroupReport;
import org.eigenpeel.solver.method.Iteration;
import org.eigenpeel.solver.method.Lanczos;
import org.eigenpeel.solver.method.Orders;
import org.eigenpeel.solver.method.OwnerStatus;
import org.eigenpeel.solver.method.Pairs;
import org.eigenpeel.solver.settings.Method;
import org.eigenpeel.solver.settings.Schedule;
import org.eigenpeel.solver.settings.SolverSettings;
import org.junit.jupiter.api.Test;
import org.nd4j.linalg.api.ndarray.INDArray;

/** Round keeping against scripted groups, over a network that loses, delays and repeats messages. */
class RoundsTest {

    private static final int K = 6;
    private static final int SETTLES_AT = 12;

    /** Groups whose residuals drop to nothing in a set round. Their vectors are the axes, and λₖ = 1/k. */
    private static final class World {

        final Rounds rounds;
        final RunSetup run;
        final Random random;
        final double faultRate;
        final int[] roundOf;
        final List<Runnable> inFlight = new ArrayList<>();
        final List<Integer> played = new ArrayList<>();
        final List<RoundEffect.Save> saves = new ArrayList<>();
        final List<RoundEffect.End> ends = new ArrayList<>();
        final List<Orders> orders = new ArrayList<>();
        int widestGap;

        World(SolverSettings.Builder settings, int groups, long seed, double faultRate) {
            run = RunSetup.first(
                    settings.components(K).build(),
                    new Iteration(K, null, K, K, 1, Iteration.USUAL_BLOCKS, Lanczos.NONE, false),
                    K + 1,
                    groups,
                    0,
                    false);
            rounds = new Rounds(run, false, new Lanes(new Cores(1)));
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

        void send(Runnable delivery) {
            int copies = random.nextDouble() < faultRate ? 2 * random.nextInt(2) : 1;
            IntStream.range(0, copies).forEach(copy -> inFlight.add(delivery));
        }

        void carryOut(List<RoundEffect> effects) {
            for (RoundEffect effect : effects) {
                if (effect instanceof RoundEffect.Play play) {
                    send(() -> play(play.group(), play.orders()));
                } else if (effect instanceof RoundEffect.Gather gather) {
                    send(() -> {
                        int round = roundOf[gather.group()];
                        send(() -> carryOut(rounds.onPairs(gather.group(), gather.ticket(), pairsOf(gather, round))));
                    });
                } else if (effect instanceof RoundEffect.Played round) {
                    played.add(round.reports().round());
                } else if (effect instanceof RoundEffect.Save save) {
                    saves.add(save);
                } else {
                    ends.add((RoundEffect.End) effect);
                }
            }
        }

        void play(int group, Orders given) {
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
                double residual = residualIn(given.round());
                List<OwnerStatus> owners = ownersOf(group)
                        .mapToObj(k -> new OwnerStatus(
                                1.0 / (k + 1), residual, 1, residual, OwnerStatus.State.MOVING, Double.NaN))
                        .toList();
                send(() -> carryOut(rounds.onReport(
                        group, new GroupReport(given.round(), owners, GroupReport.Search.NONE, given.round(), 1))));
            }
        }

        IntStream ownersOf(int group) {
            return IntStream.range(
                    run.groups().get(group).first(), run.groups().get(group).end());
        }

        static double residualIn(int round) {
            return round >= SETTLES_AT ? 0 : 1.0 / (round + 2);
        }

        /** A checkpoint's values say which round they are from. */
        Pairs pairsOf(RoundEffect.Gather gather, int round) {
            return new Pairs(
                    axes(gather.group(), k -> 1, 0),
                    axes(gather.group(), k -> 1.0 / (k + 1), residualIn(round)),
                    ownersOf(gather.group()).mapToDouble(k -> round).toArray());
        }

        INDArray axes(int group, IntToDoubleFunction length, double last) {
            return Columns.detached(ownersOf(group)
                    .mapToObj(k -> {
                        double[] x = new double[K + 1];
                        x[k] = length.applyAsDouble(k);
                        x[K] = last;
                        return x;
                    })
                    .toArray(double[][]::new));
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
        for (RoundEffect.Save save : world.saves) {
            assertThat(save.values()).hasSize(K).containsOnly(save.round());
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
        RoundEffect.End end = new World(SolverSettings.builder().maxRounds(4), 3, 0, 0).ends.get(0);
        assertThat(end.round()).isEqualTo(4);
        assertThat(end.missing()).isNotEmpty();
    }
}
