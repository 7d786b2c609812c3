package org.eigenpeel.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletionException;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.headers.RawHeader;
import org.apache.pekko.http.scaladsl.model.EntityStreamException;
import org.apache.pekko.http.scaladsl.model.EntityStreamSizeException;
import org.eigenpeel.protocol.http.Limits;
import org.eigenpeel.protocol.http.Refusal;
import org.eigenpeel.server.queue.QueueCommand.Answer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers, refusals and pages as HTTP responses. None depends on {@code Accept}. */
final class Responses {
    private static final Logger LOG = LoggerFactory.getLogger(Responses.class);

    private Responses() {}

    static HttpResponse json(Object body) {
        return of(Answer.json(Answer.OK, body));
    }

    static HttpResponse of(Answer answer) {
        return HttpResponse.create()
                .withStatus(answer.status())
                .withEntity(ContentTypes.APPLICATION_JSON, answer.body() + "\n");
    }

    /** {@code forPage} adds the challenge that makes a browser ask for the token. */
    static HttpResponse refusing(Throwable fault, boolean forPage) {
        Throwable cause = fault instanceof CompletionException ? fault.getCause() : fault;
        Refusal refusal = cause instanceof EntityStreamException
                ? new Refusal(Refusal.BAD_REQUEST, "The request's body was cut short")
                : cause instanceof EntityStreamSizeException ? requestTooLarge() : Refusal.of(fault);
        if (refusal.status() == Refusal.INTERNAL || refusal.status() == Refusal.STORE_FAILED) {
            LOG.warn("A request failed. {}", refusal.reason());
        }
        HttpResponse response = of(Answer.refusing(refusal));
        return refusal.status() == Refusal.UNAUTHORIZED
                ? response.addHeader(
                        RawHeader.create("WWW-Authenticate", (forPage ? "Basic" : "Bearer") + " realm=\"eigenpeel\""))
                : response;
    }

    static Refusal requestTooLarge() {
        return new Refusal(
                Refusal.TOO_LARGE,
                "A job request may have " + Limits.REQUEST_BYTES
                        + " bytes; name a folder in place of its many files, and send data as uploads");
    }

    static HttpResponse statusPage() {
        return page(
                resource("status.html")
                        .replace("/*script*/", resource("status.js"))
                        .getBytes(UTF_8),
                "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:;"
                        + " connect-src 'self'; frame-ancestors 'none'");
    }

    /** The sandbox gives the report an origin of its own, from which the API refuses requests. */
    static HttpResponse report(byte[] html) {
        return page(html, "sandbox allow-scripts allow-downloads");
    }

    private static HttpResponse page(byte[] html, String policy) {
        return HttpResponse.create()
                .withEntity(ContentTypes.TEXT_HTML_UTF8, html)
                .addHeader(RawHeader.create("Content-Security-Policy", policy));
    }

    private static String resource(String name) {
        try (InputStream in = requireNonNull(Responses.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
