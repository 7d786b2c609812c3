package org.eigenpeel.coordinator.job;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.eigenpeel.solver.rounds.RoundEffect;
import org.eigenpeel.solver.settings.Schedule;
import org.eigenpeel.solver.settings.SolverSettings;
import org.jspecify.annotations.Nullable;

/** What to tell the user about how a run ended.  */
record RunOutcome(SolverSettings settings, RoundEffect.End end, double unit) {

    boolean converged() {
        return settings.batch() == null
                && end.trouble() == null
                && end.missing().isEmpty();
    }

    /** Why the run counts as falling short, or null. A set number of rounds, or a stream, has no tolerance to miss. */
    @Nullable
    String shortfall() {
        int components = end.pairs().values().length;
        if (end.broken()) {
            return end.trouble();
        }
        if (settings.batch() != null) {
            int started = settings.schedule() == Schedule.SEQUENTIAL
                    ? (int) (((long) end.round() - 1) * components / requireNonNull(settings.rounds())) + 1
                    : end.round();
            return !settings.method().fromPaper() || started >= components
                    ? null
                    : "The stream ended after " + end.round() + " rounds, before "
                            + listed(
                                    IntStream.range(started, components).boxed().toList())
                            + " had started; use a smaller --batch, more --epochs or --method incremental.";
        }
        if (converged() || settings.rounds() != null) {
            return null;
        }
        String advice = end.trouble() != null
                ? end.trouble()
                : "Raise --max-rounds or --tol" + (settings.method().fromPaper() ? ", or use --method davidson." : ".");
        List<Integer> missing = end.missing();
        if (missing.isEmpty()) {
            return advice;
        }
        double worst = missing.stream()
                        .mapToDouble(k -> end.pairs().residuals()[k])
                        .max()
                        .orElseThrow()
                * unit;
        return String.format(
                Locale.ROOT,
                "After %d round%s, %s did not reach the tolerance %.3g (worst residual %.2e). %s",
                end.round(),
                end.round() == 1 ? "" : "s",
                listed(missing),
                settings.tolerance(),
                worst,
                advice);
    }

    List<String> remarks() {
        if (settings.rounds() == null || end.broken()) {
            return List.of();
        }
        if (end.round() < settings.rounds()) {
            return List.of("The stream ended after " + end.round() + " of the " + settings.rounds() + " rounds.");
        }
        return end.trouble() == null ? List.of() : List.of(end.trouble());
    }

    /** Such as "components 2, 5-9". */
    private static String listed(List<Integer> components) {
        List<String> runs = new ArrayList<>();
        for (int from = 0, to = 0; from < components.size(); from = ++to) {
            while (to + 1 < components.size() && components.get(to + 1) == components.get(to) + 1) {
                to++;
            }
            runs.add((components.get(from) + 1) + (to == from ? "" : "-" + (components.get(to) + 1)));
        }
        return (components.size() == 1 ? "component " : "components ") + String.join(", ", runs);
    }
}
