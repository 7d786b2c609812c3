package org.eigenpeel.protocol;

import org.eigenpeel.solver.settings.Resources;

/**
 * What a node can give a job.
 *
 * @param memory bytes for the whole process
 * @param heap the most that its heap can grow to
 */
public record Capacity(long memory, long heap, int threads) {
    public static Capacity of(Resources resources) {
        return new Capacity(resources.memory(), Runtime.getRuntime().maxMemory(), resources.threads());
    }
}
