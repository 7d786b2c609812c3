package org.eigenpeel.server.http;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.pekko.http.javadsl.model.HttpHeader;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.eigenpeel.protocol.http.Refusal;
import org.jspecify.annotations.Nullable;

/** Decides who may use the API. */
public final class Guard {
    private static final Pattern LOOPBACK =
            Pattern.compile("(?i)localhost|127(\\.\\d{1,3}){3}|\\[?(::1|0:0:0:0:0:0:0:1)]?");
    private static final Pattern BEARER = Pattern.compile("(?i)^Bearer +");

    private final byte @Nullable [] token;
    private final @Nullable String loopbackName;

    /** {@code loopbackName} is what the operator calls the API's address, if it is bound to loopback alone. */
    public Guard(@Nullable String token, @Nullable String loopbackName) {
        this.token = token == null ? null : token.getBytes(StandardCharsets.UTF_8);
        this.loopbackName = loopbackName;
    }

    /** The API serves no page, so whatever a page sends it comes from another origin. */
    void checkOrigin(HttpRequest request) {
        if (request.getHeader("Origin").isPresent()
                || !header(request, "Sec-Fetch-Site").orElse("none").equals("none")) {
            throw new Refusal(Refusal.FORBIDDEN, "Requests from web pages are refused");
        }
        // A page whose own name is made to resolve to 127.0.0.1 counts as the same origin, but its name shows in Host.
        String host = request.getUri().getHost().address();
        if (token == null
                && loopbackName != null
                && !LOOPBACK.matcher(host).matches()
                && !host.equalsIgnoreCase(loopbackName)) {
            throw new Refusal(
                    Refusal.FORBIDDEN, "A node without a token answers only to localhost and loopback addresses");
        }
    }

    void checkToken(HttpRequest request) {
        if (token == null) {
            return;
        }
        String given = header(request, "Authorization")
                .map(BEARER::matcher)
                .filter(scheme -> scheme.find())
                .map(scheme -> scheme.replaceFirst(""))
                .orElse("");
        if (!MessageDigest.isEqual(given.getBytes(StandardCharsets.UTF_8), token)) {
            throw new Refusal(
                    Refusal.UNAUTHORIZED,
                    "The cluster's token is missing or wrong; give it with --token-file or"
                            + " EIGENPEEL_TOKEN, or over HTTP as 'Authorization: Bearer TOKEN'");
        }
    }

    private static Optional<String> header(HttpRequest request, String name) {
        return request.getHeader(name).map(HttpHeader::value);
    }
}
