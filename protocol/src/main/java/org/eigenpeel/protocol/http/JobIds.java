package org.eigenpeel.protocol.http;

import java.util.regex.Pattern;
import org.eigenpeel.solver.BadInputException;

/** A job's id names a folder in the store and a part of a URL, so few characters are allowed in it. */
public final class JobIds {

    private static final Pattern ID = Pattern.compile("[a-z0-9][a-z0-9_-]{0,63}");

    private JobIds() {}

    public static String check(String id) {
        if (!ID.matcher(id).matches()) {
            throw new BadInputException(
                    "A job id is up to 64 lower-case letters, digits, '-' and '_'; '" + id + "' is not one");
        }
        return id;
    }
}
