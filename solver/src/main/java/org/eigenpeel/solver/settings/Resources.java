package org.eigenpeel.solver.settings;

import org.eigenpeel.solver.BadInputException;

/**
 * What one process may use.
 *
 * @param memory bytes in all, the JVM's own included
 */
public record Resources(long memory, int threads) {
    public Resources {
        checkThreads(threads);
    }

    public static int checkThreads(int threads) {
        if (threads < 1) {
            throw new BadInputException("--threads must be at least 1, not " + threads);
        }
        return threads;
    }
}
