package org.eigenpeel.protocol;

import java.time.Duration;

/** Says on which ticks of a clock to ask again: ever more rarely, since the answer may be large and merely slow. */
public final class Backoff {
    public static final Duration TICK = Duration.ofMillis(250);
    private static final int LONGEST_WAIT = 32;

    private int ticks;

    /** Starts over, when something was just asked or answered. */
    public void reset() {
        ticks = 0;
    }

    /** Counts a tick. The first may come at once, so it never counts as a wait. */
    public boolean tick() {
        ticks++;
        return ticks > 1 && (Integer.bitCount(ticks) == 1 || ticks % LONGEST_WAIT == 0);
    }
}
