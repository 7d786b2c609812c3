package org.eigenpeel;

import java.util.function.Supplier;
import org.eigenpeel.solver.BadInputException;

/**
 * A fault in the data or the settings. The message names the file, row, column or value and the way out, and is fit to
 * show as it is. It calls settings by their names on the command line, such as {@code --missing}.
 */
public final class InputException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    private InputException(BadInputException cause) {
        super(cause.getMessage(), cause);
    }

    static InputException of(BadInputException cause) {
        return new InputException(cause);
    }

    /** Runs internal code on behalf of a caller, who cannot name its exception. */
    static <T> T from(Supplier<T> work) {
        try {
            return work.get();
        } catch (BadInputException fault) {
            throw new InputException(fault);
        }
    }
}
