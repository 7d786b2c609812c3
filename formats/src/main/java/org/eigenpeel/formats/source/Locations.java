package org.eigenpeel.formats.source;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.eigenpeel.solver.BadInputException;

/** The paths that inputs' names stand for. A path's {@code toString} is a name for it again. */
public final class Locations {

    private Locations() {}

    public static Path path(String input) {
        try {
            // An unset shell variable would otherwise stand for the whole working folder.
            if (input.isEmpty()) {
                throw new BadInputException("The name of an input is empty.");
            }
            return Path.of(input);
        } catch (InvalidPathException e) {
            throw new BadInputException(Faults.quoted(input) + " is not a valid path: " + e.getReason() + ".", e);
        }
    }
}
