package org.eigenpeel.formats.parquet;

import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.solver.BadInputException;

/** Turns the many ways in which Parquet's decoders fail on a damaged file into one message. */
final class Damage {
    private Damage() {}

    static void require(boolean sound, String otherwise) {
        if (!sound) {
            throw new IllegalStateException(otherwise);
        }
    }

    /** Runs a step that decodes the named part of a file. */
    static <T> T guard(String name, Supplier<String> part, Callable<T> step) {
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
        } catch (Exception failure) {
            BadInputException damaged = Faults.damaged(name, part.get() + " cannot be decoded");
            damaged.initCause(failure);
            throw damaged;
        }
    }
}
