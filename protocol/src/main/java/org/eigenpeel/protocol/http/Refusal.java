package org.eigenpeel.protocol.http;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.util.concurrent.CompletionException;
import org.eigenpeel.solver.BadInputException;

/** A request that is not carried out: an HTTP status, and the reason for the user. */
public final class Refusal extends RuntimeException {
    public static final int BAD_REQUEST = 400;
    public static final int UNAUTHORIZED = 401;
    public static final int FORBIDDEN = 403;
    public static final int NOT_FOUND = 404;
    public static final int WRONG_METHOD = 405;
    public static final int CONFLICT = 409;
    public static final int TOO_LARGE = 413;
    public static final int QUEUE_FULL = 429;
    public static final int INTERNAL = 500;
    /** The only status that says to try again, on this node or another. */
    public static final int UNAVAILABLE = 503;

    public static final int STORE_FAILED = 507;

    private static final long serialVersionUID = 1L;

    private final int status;

    /** The body of the answer. */
    public record Body(String error) {}

    public Refusal(int status, String reason) {
        super(reason);
        this.status = status;
    }

    /** What to answer when handling a request ended in {@code fault}. */
    public static Refusal of(Throwable fault) {
        Throwable cause = fault.getCause();
        if (fault instanceof Refusal refusal) {
            return refusal;
        }
        if (fault instanceof BadInputException) {
            return new Refusal(BAD_REQUEST, String.valueOf(fault.getMessage()));
        }
        if (fault instanceof IOException) {
            return new Refusal(STORE_FAILED, "The store is full or cannot be used: " + describe(fault));
        }
        if (cause != null && (fault instanceof CompletionException || fault instanceof UncheckedIOException)) {
            return of(cause);
        }
        return new Refusal(INTERNAL, "Internal error: " + fault);
    }

    /** Leaves out the file where the system names a cause, so that one fault always reads the same. */
    private static String describe(Throwable fault) {
        return fault instanceof FileSystemException system && system.getReason() != null
                ? system.getReason()
                : fault.toString().replaceAll("draft-[-0-9a-f]+", "draft");
    }

    public int status() {
        return status;
    }

    public String reason() {
        return String.valueOf(getMessage());
    }
}
