package org.eigenpeel.solver.result;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One round of a job.
 *
 * @param seconds since the first round began
 * @param products vectors multiplied by Σ so far, in all groups
 * @param residuals each owner's ‖Σv − λv‖; empty for a stream
 */
public record RoundRecord(
        int round,
        double seconds,
        long products,
        double[] residuals,
        double metricM,
        @Nullable Double metricE) {

    public @Nullable Double worstResidual() {
        return residuals.length == 0 ? null : Arrays.stream(residuals).max().orElseThrow();
    }
}
