package org.eigenpeel.solver.rounds;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Cores;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Natives;
import org.eigenpeel.solver.linalg.TallProducts;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.method.Deflation;
import org.eigenpeel.solver.method.Estimate;
import org.eigenpeel.solver.method.Estimates;
import org.eigenpeel.solver.method.GroupContext;
import org.eigenpeel.solver.method.GroupRoutine;
import org.eigenpeel.solver.method.GroupSetup;
import org.eigenpeel.solver.method.Iteration;
import org.eigenpeel.solver.method.Lanczos;
import org.eigenpeel.solver.method.OwnerRoutine;
import org.eigenpeel.solver.method.Owners;
import org.eigenpeel.solver.method.Products;
import org.eigenpeel.solver.operator.DenseMatrix;
import org.eigenpeel.solver.operator.Matrix;
import org.eigenpeel.solver.settings.SolverSettings;

/** Runs the whole method in one thread, with no actors: groups, owners and the stopping rule call each other directly. */
final class InProcess {

    int window = Integer.MAX_VALUE;
    int groups = 1;
    int blocks = Iteration.USUAL_BLOCKS;
    int plannedSteps = 1;
    int lanczosWidth;
    int lanczosSpare = 1;
    boolean wholeSpace;
    List<double[]> warm = List.of();
    Function<TallProducts, Deflation> deflation = Deflation::new;

    UnaryOperator<Products> multiplier = UnaryOperator.identity();
    int runs;
    long products;
    int mostMoving;
    int roundsUntilAllLocked;

    RoundEffect.End solve(double[][] matrix, SolverSettings.Builder builder) {
        SolverSettings settings = builder.build();
        int size = matrix.length;
        double trace = IntStream.range(0, size).mapToDouble(i -> matrix[i][i]).sum();
        int components = settings.variance() == null ? settings.components() : Math.min(size, Math.min(window, 16));
        Iteration iteration = new Iteration(
                components,
                settings.variance() == null ? null : settings.variance() * trace,
                size,
                Math.min(size, window),
                Math.max(plannedSteps, settings.localSteps()),
                blocks,
                lanczosWidth == 0 ? Lanczos.NONE : Lanczos.of(Math.min(size, window), lanczosWidth, lanczosSpare),
                wholeSpace);
        RoundEffect effect = new RoundEffect.Refine(
                RunSetup.first(settings, iteration, size, groups, 0, !warm.isEmpty()), warm.toArray(double[][]::new));
        try (Natives natives = Natives.hold();
                Lanes lanes = new Lanes(new Cores(1))) {
            natives.awaitAll();
            while (effect instanceof RoundEffect.Refine next) {
                runs++;
                try (Arena arena = new Arena()) {
                    Tile lower = arena.tile(size, size);
                    IntStream.range(0, size).forEach(j -> lower.write(j, matrix[j]));
                    effect = run(
                            next.run(),
                            List.of(next.vectors()),
                            DenseMatrix.ofLower(lower, 1, lanes, arena),
                            lanes,
                            arena);
                }
            }
        }
        return (RoundEffect.End) effect;
    }

    private RoundEffect run(RunSetup run, List<double[]> starts, Matrix operator, Lanes lanes, Arena arena) {
        Map<Integer, Estimate> newest = new HashMap<>();
        Estimates estimates = new Estimates(run.size(), 1, arena);
        List<GroupRoutine> routines = new ArrayList<>();
        for (int group = 0; group < run.groups().size(); group++) {
            GroupSetup setup = new GroupSetup(
                    run.settings(),
                    run.iteration(),
                    run.placement(group, starts, List.of(), new double[0]),
                    run.size(),
                    1);
            Map<Integer, OwnerRoutine> owners = new HashMap<>();
            Owners direct = tasks -> completedFuture(tasks.stream()
                    .map(task -> owners.computeIfAbsent(task.owner(), owner -> new OwnerRoutine(setup, owner))
                            .run(task, estimate -> newest.put(estimate.owner(), estimate)))
                    .toList());
            GroupContext context =
                    new GroupContext(setup, direct, estimates, deflation.apply(new TallProducts(lanes)), lanes, arena);
            routines.add(
                    run.iteration().wholeSpace()
                            ? context.overWholeSpace(operator)
                            : context.over(multiplier.apply(Products.by(operator)), null));
        }
        Rounds rounds = new Rounds(run, false, lanes);
        Deque<RoundEffect> effects = new ArrayDeque<>(rounds.outstanding());
        Map<Integer, Estimate> lastRound = Map.of();
        long productsBefore = products;
        while (true) {
            RoundEffect effect = effects.remove();
            if (effect instanceof RoundEffect.Play play) {
                if (play.group() == 0) {
                    lastRound = new HashMap<>(newest);
                    lastRound.keySet().removeIf(owner -> owner >= play.orders().published());
                }
                effects.addAll(rounds.onReport(
                        play.group(),
                        routines.get(play.group())
                                .play(play.orders(), lastRound)
                                .join()));
            } else if (effect instanceof RoundEffect.Gather gather) {
                effects.addAll(rounds.onPairs(
                        gather.group(),
                        gather.ticket(),
                        routines.get(gather.group())
                                .pairs(gather.upTo(), gather.forResult())
                                .join()));
            } else if (effect instanceof RoundEffect.Played played) {
                RoundReports reports = played.reports();
                products = productsBefore + reports.products();
                mostMoving = Math.max(mostMoving, reports.owners().size() - reports.locked());
                roundsUntilAllLocked = reports.locked() < played.owners() ? reports.round() + 1 : roundsUntilAllLocked;
            } else {
                return effect;
            }
        }
    }
}
