package org.eigenpeel.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.pekko.http.javadsl.model.HttpHeader;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.headers.Authorization;
import org.apache.pekko.http.javadsl.model.headers.BasicHttpCredentials;
import org.eigenpeel.protocol.http.Refusal;
import org.jspecify.annotations.Nullable;

/** Decides who may use the API. */
public final class AccessControl {
    private static final Pattern LOOPBACK =
            Pattern.compile("(?i)localhost|127(\\.\\d{1,3}){3}|\\[?(::1|0:0:0:0:0:0:0:1)]?");
    private static final Pattern BEARER = Pattern.compile("(?i)Bearer +(.*)");

    private final byte @Nullable [] token;
    private final String ownName;
    private final boolean onLoopback;

    /** {@code ownName} is what the operator calls this node; {@code onLoopback}, whether the API is bound there alone. */
    public AccessControl(@Nullable String token, String ownName, boolean onLoopback) {
        this.token = token == null ? null : token.getBytes(UTF_8);
        this.ownName = ownName;
        this.onLoopback = onLoopback;
    }

    /** Refuses what any page but the node's own sends. Another site may only link to the status page. */
    void checkOrigin(HttpRequest request) {
        Optional<String> origin = header(request, "Origin");
        String site = header(request, "Sec-Fetch-Site").orElse("none");
        String authority = header(request, "Host").orElse("");
        boolean link = origin.isEmpty()
                && request.getUri().path().equals("/")
                && header(request, "Sec-Fetch-Dest").orElse("").equals("document");
        boolean own = site.equals("same-origin")
                || (site.equals("none")
                        && origin.map(url -> url.endsWith("://" + authority)).orElse(true));
        if (!own && !link) {
            throw new Refusal(Refusal.FORBIDDEN, "Requests from other web pages are refused");
        }
        // A page whose own name is made to resolve to this node counts as the same origin, but its name shows in Host.
        var host = request.getUri().getHost();
        if (token != null
                || LOOPBACK.matcher(host.address()).matches()
                || host.address().equalsIgnoreCase(ownName)) {
            return;
        }
        if (onLoopback) {
            throw new Refusal(
                    Refusal.FORBIDDEN, "A node without a token answers only to localhost and loopback addresses");
        }
        if (host.isNamedHost() && (origin.isPresent() || !site.equals("none"))) {
            throw new Refusal(
                    Refusal.FORBIDDEN, "A node without a token answers a page only under its --host or its address");
        }
    }

    /** Takes the token as a bearer's, or as the password that a browser sends. */
    void checkToken(HttpRequest request) {
        String given = request.getHeader(Authorization.class)
                .map(header -> header.credentials() instanceof BasicHttpCredentials basic ? basic.password() : null)
                .or(() -> header(request, "Authorization")
                        .map(BEARER::matcher)
                        .filter(Matcher::matches)
                        .map(bearer -> bearer.group(1)))
                .orElse("");
        if (token != null && !MessageDigest.isEqual(given.getBytes(UTF_8), token)) {
            throw new Refusal(
                    Refusal.UNAUTHORIZED,
                    "The cluster's token is missing or wrong; give it with --token-file or EIGENPEEL_TOKEN, over HTTP as"
                            + " 'Authorization: Bearer TOKEN', or in a browser as the password");
        }
    }

    private static Optional<String> header(HttpRequest request, String name) {
        return request.getHeader(name).map(HttpHeader::value);
    }
}
