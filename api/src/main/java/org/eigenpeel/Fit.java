package org.eigenpeel;

/** A fit that has started. Any thread may call these methods. Only Eigenpeel implements this. */
public interface Fit {
    /** The job's id. On a cluster, {@link Eigenpeel#attach} and the command line take it. */
    String id();

    /**
     * Waits for the model. A fit that stops short of the tolerance still gives one: see {@link Model#shortfall}.
     *
     * <p>An interrupt ends the wait, and stays set on the thread. It cancels a local fit; a cluster's job goes on.
     *
     * @throws InputException if the data or the settings are at fault
     * @throws CancellationException if the fit was cancelled, or the thread interrupted
     * @throws IllegalStateException if it failed for any other reason
     */
    Model await();

    /** Gives the fit up. It does nothing once the fit is over. */
    void cancel();

    /**
     * Makes a local fit of mini-batches from a pipe stop reading, so that {@link #await} gives the model so far.
     *
     * @throws UnsupportedOperationException if the fit is on a cluster
     */
    void endStream();
}
