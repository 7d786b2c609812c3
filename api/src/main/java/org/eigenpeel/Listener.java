package org.eigenpeel;

import java.util.OptionalDouble;

/** Hears how a fit is going. Calls come one at a time, possibly on the fit's own threads, so they must return quickly. One that throws fails a local fit. */
public interface Listener {
    /** Hears nothing. */
    Listener SILENT = new Listener() {};

    /** A line for the user: the plan, a column set aside, a hint. */
    default void notice(String text) {}

    /** Rows are being read; {@code expected} is a guess at their number, or 0 when there is none. */
    default void reading(long rows, long expected) {}

    /**
     * A round is over.
     *
     * @param fraction a guess at how much of the work is done, from 0 to 1
     * @param worstResidual the largest ‖Σv − λv‖; empty for mini-batches, which measure none
     */
    default void round(int round, double fraction, OptionalDouble worstResidual) {}
}
