package org.eigenpeel.client;

/** The cluster could not be reached, or could not do the job, for a reason other than the job's own input. */
public final class ClusterException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    ClusterException(String message) {
        super(message);
    }

    ClusterException(String message, Throwable cause) {
        super(message, cause);
    }
}
