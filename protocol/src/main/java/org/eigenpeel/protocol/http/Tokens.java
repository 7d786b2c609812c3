package org.eigenpeel.protocol.http;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.HexFormat;
import org.eigenpeel.solver.BadInputException;
import org.jspecify.annotations.Nullable;

/** The API's bearer token. No message here quotes one. */
public final class Tokens {
    private Tokens() {}

    public static String random(int bytes) {
        byte[] secret = new byte[bytes];
        new SecureRandom().nextBytes(secret);
        return HexFormat.of().formatHex(secret);
    }

    /** The token in {@code file}, or else in the variable EIGENPEEL_TOKEN, if there is one. */
    public static @Nullable String find(@Nullable Path file) {
        if (file == null) {
            String variable = System.getenv("EIGENPEEL_TOKEN");
            return variable == null || variable.isEmpty() ? null : check(variable);
        }
        try {
            return check(Files.readString(file));
        } catch (IOException e) {
            throw new BadInputException(
                    "Cannot read the token file " + file + ": " + e.getClass().getSimpleName(), e);
        }
    }

    public static String check(String token) {
        if (!token.strip().matches("[A-Za-z0-9._~+/-]{16,512}={0,2}")) {
            throw new BadInputException(
                    "A token is one line of 16 to 512 letters, digits and -._~+/; 'eigenpeel certs' makes one");
        }
        return token.strip();
    }
}
