package org.eigenpeel.formats.source;

import java.io.UncheckedIOException;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.eigenpeel.solver.BadInputException;

/** Turns the many ways in which a library's decoders fail on a damaged file into one message. */
public final class Decoding {
    private Decoding() {}

    /** Throws what {@link #guard} reports as damage. */
    public static void require(boolean sound, String otherwise) {
        if (!sound) {
            throw new Unsound(otherwise);
        }
    }

    /** Runs a step that decodes the named part of a file. */
    public static <T> T guard(String name, Supplier<String> part, Callable<T> step) {
        try {
            return step.call();
        } catch (BadInputException explained) {
            throw explained;

        } catch (OutOfMemoryError refused) {
            // The decoders allocate whatever a count in the file asks for, and a refused allocation harms nothing.
            throw new BadInputException(
                    name + ": " + part.get()
                            + " needs more memory than there is. If the file is not damaged, raise --memory.",
                    refused);
        } catch (Exception | StackOverflowError failure) {
            if ((failure instanceof UncheckedIOException ? failure.getCause() : failure)
                    instanceof FileBytes.ReadFailure read) {
                throw Faults.unreadable(name, read);
            }
            BadInputException damaged = Faults.damaged(
                    name,
                    part.get() + " cannot be decoded"
                            + (failure instanceof Unsound ? " (" + failure.getMessage() + ")" : ""));
            damaged.initCause(failure);
            throw damaged;
        }
    }

    private static final class Unsound extends IllegalStateException {
        private static final long serialVersionUID = 1L;

        Unsound(String cause) {
            super(cause);
        }
    }
}
