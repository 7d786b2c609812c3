package org.eigenpeel.protocol.http;

/** What a node accepts, so that a client can give up before it sends a file. */
public record Limits(long maxUploadBytes, int maxRequestBytes, int maxQueuedJobs, long freeStoreBytes) {
    /** A job request travels between nodes in one frame. */
    public static final int REQUEST_BYTES = 128 * 1024;

    /** Refuses a file that is too large for the limit or for the store. */
    public void checkUpload(String name, long bytes) {
        if (bytes > maxUploadBytes) {
            throw tooLarge(name);
        }
        if (bytes > freeStoreBytes) {
            throw new Refusal(
                    Refusal.STORE_FAILED,
                    "The store is too full for " + name + ": it has " + bytes + " bytes, and " + freeStoreBytes
                            + " are free");
        }
    }

    public Refusal tooLarge(String name) {
        return new Refusal(
                Refusal.TOO_LARGE,
                name + " is over the cluster's limit of " + maxUploadBytes
                        + " bytes for an upload; raise the nodes' --max-upload, or put it under their --data-root");
    }
}
