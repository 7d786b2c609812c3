package org.eigenpeel.coordinator.job;

import java.util.List;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.SolverSettings;
import org.jspecify.annotations.Nullable;

/**
 * What to solve.
 *
 * @param inputs files or folders, by paths that hold on every node; empty when the input is not in files
 * @param truth the true eigenvectors, K × d, for the metric E
 * @param warmStart an earlier model's components
 */
public record Job(
        String id,
        List<String> inputs,
        ReadOptions readOptions,
        SolverSettings settings,
        double @Nullable [][] truth,
        double @Nullable [][] warmStart) {}
