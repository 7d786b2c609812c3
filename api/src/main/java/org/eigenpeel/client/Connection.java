package org.eigenpeel.client;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import javax.net.ssl.SSLHandshakeException;
import org.eigenpeel.protocol.http.Json;
import org.eigenpeel.protocol.http.Refusal;
import org.eigenpeel.protocol.http.Tokens;
import org.eigenpeel.protocol.http.Trust;
import org.eigenpeel.solver.BadInputException;
import org.jspecify.annotations.Nullable;

/** Sends a request to one node after another until one serves it. Every request of the API is safe to repeat. */
final class Connection implements AutoCloseable {
    /** Long enough for a handover, or for all nodes to be restarted. */
    private static final Duration PATIENCE = Duration.ofMinutes(3);

    private static final Duration PAUSE = Duration.ofMillis(500);

    /** A node answers within 4 s even when it has no coordinator. One that does not is frozen or cut off. */
    private static final Duration SILENCE = Duration.ofSeconds(10);

    /** A node syncs an upload to its disk before it answers. */
    private static final Duration SILENCE_IN_TRANSFER = Duration.ofSeconds(60);

    private final List<URI> urls;
    private final @Nullable String token;
    private final OwnHttpClient http;
    private volatile int preferred;
    private volatile boolean everAnswered;

    private record Reply(int status, String body) {}

    private interface Exchange {
        Reply with(HttpRequest.Builder request) throws IOException;
    }

    Connection(List<URI> urls, @Nullable String token, @Nullable Path caCertificate) {
        if (urls.isEmpty()) {
            throw new BadInputException("Give the URL of at least one node");
        }
        for (URI url : urls) {
            if (url.getHost() == null
                    || !("http".equalsIgnoreCase(url.getScheme()) || "https".equalsIgnoreCase(url.getScheme()))) {
                throw new BadInputException("'" + url + "' is not a node's URL, such as http://127.0.0.1:8070");
            }
        }
        this.urls = List.copyOf(urls);
        this.token = token == null ? null : Tokens.check(token);
        HttpClient.Builder builder =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(Duration.ofSeconds(4));
        http = new OwnHttpClient(caCertificate == null ? builder : builder.sslContext(Trust.trusting(caCertificate)));
    }

    /** A path of the API from its segments. */
    static String path(String... segments) {
        return "/v1/"
                + Arrays.stream(segments)
                        .map(segment -> URLEncoder.encode(segment, StandardCharsets.UTF_8)
                                .replace("+", "%20")
                                .replace("%2F", "/"))
                        .collect(Collectors.joining("/"));
    }

    <T> T get(String path, Class<T> answer) {
        return send("GET", path, "", answer);
    }

    <T> T send(String method, String path, String json, Class<T> answer) {
        String body =
                insist(path, request -> text(request.method(method, BodyPublishers.ofString(json)), () -> 0, SILENCE));
        try {
            return Json.MAPPER.readValue(body, answer);
        } catch (JsonProcessingException e) {
            throw new ClusterException(urls.get(preferred) + " does not answer as an Eigenpeel node does", e);
        }
    }

    void upload(String path, Path file) {
        insist(path, request -> {
            long size = Files.size(file);
            try (FileChannel channel = FileChannel.open(file)) {
                BodyPublisher body = size == 0
                        ? BodyPublishers.noBody()
                        : BodyPublishers.fromPublisher(
                                BodyPublishers.ofInputStream(() -> Channels.newInputStream(channel)), size);
                return text(request.PUT(body), () -> position(channel), SILENCE_IN_TRANSFER);
            }
        });
    }

    private static long position(FileChannel channel) {
        try {
            return channel.position();
        } catch (IOException closedAtItsEnd) {
            return -1;
        }
    }

    void download(String path, Path file) {
        insist(path, request -> {
            Files.deleteIfExists(file);
            int status = await(
                            request,
                            HttpResponse.BodyHandlers.ofFile(file),
                            () -> file.toFile().length(),
                            SILENCE)
                    .statusCode();
            return new Reply(status, status == 200 ? "" : Files.readString(file));
        });
    }

    private Reply text(HttpRequest.Builder request, LongSupplier progress, Duration silence) throws IOException {
        HttpResponse<String> response = await(request, HttpResponse.BodyHandlers.ofString(), progress, silence);
        return new Reply(response.statusCode(), response.body());
    }

    /** Waits for as long as {@code progress} keeps changing. */
    private <T> HttpResponse<T> await(
            HttpRequest.Builder request, HttpResponse.BodyHandler<T> body, LongSupplier progress, Duration silence)
            throws IOException {
        CompletableFuture<HttpResponse<T>> response = http.client().sendAsync(request.build(), body);
        try {
            while (true) {
                long before = progress.getAsLong();
                try {
                    return response.get(silence.toMillis(), TimeUnit.MILLISECONDS);
                } catch (TimeoutException e) {
                    if (progress.getAsLong() == before) {
                        throw new IOException("no answer in " + silence.toSeconds() + " s", e);
                    }
                }
            }
        } catch (ExecutionException e) {
            throw e.getCause() instanceof IOException cause ? cause : new IOException(e.getCause());
        } catch (InterruptedException e) {
            throw interrupted();
        } finally {
            response.cancel(true);
        }
    }

    /** A cluster that has never answered is more likely mistyped than restarting, so it gets one round of tries. */
    private String insist(String path, Exchange exchange) {
        Long failingSince = null;
        while (true) {
            List<String> faults = new ArrayList<>();
            int first = preferred;
            for (int tried = 0; tried < urls.size(); tried++) {
                int index = (first + tried) % urls.size();
                URI url = urls.get(index);
                try {
                    Reply reply = exchange.with(request(url, path));
                    everAnswered = true;
                    if (reply.status() != Refusal.UNAVAILABLE) {
                        preferred = index;
                        return accept(url, reply);
                    }
                    faults.add(url + ": " + reason(url, reply));
                } catch (IOException e) {
                    faults.add(url + ": " + describe(e));
                }
            }
            failingSince = failingSince == null ? Long.valueOf(System.nanoTime()) : failingSince;
            if (!everAnswered || System.nanoTime() - failingSince > PATIENCE.toNanos()) {
                throw new ClusterException("Cannot reach the cluster. " + String.join("; ", faults));
            }
            pause(PAUSE);
        }
    }

    private HttpRequest.Builder request(URI url, String path) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(url.toString().replaceFirst("/$", "") + path));
        return token == null ? request : request.header("Authorization", "Bearer " + token);
    }

    private static String accept(URI url, Reply reply) {
        if (reply.status() / 100 == 2) {
            return reply.body();
        }
        throw exception(new Refusal(reply.status(), reason(url, reply)));
    }

    /** What a refusal means for the caller: a fault of its own, or of the cluster's. */
    static RuntimeException exception(Refusal refusal) {
        return refusal.status() / 100 == 4 && refusal.status() != Refusal.QUEUE_FULL
                ? new BadInputException(refusal.reason())
                : new ClusterException(refusal.reason());
    }

    private static String reason(URI url, Reply reply) {
        String foreign = url + " does not answer as an Eigenpeel node does (HTTP " + reply.status() + ")";
        try {
            return Json.MAPPER.readTree(reply.body()).path("error").asText(foreign);
        } catch (JsonProcessingException e) {
            return foreign;
        }
    }

    private static String describe(IOException fault) {
        if (fault instanceof SSLHandshakeException) {
            return "its certificate is not trusted, or not for this name; give its CA with --ca-cert ("
                    + fault.getMessage() + ")";
        }
        return fault instanceof ConnectException
                ? "no node listens there; --to takes a node's --http-port"
                : Objects.toString(fault.getMessage(), fault.toString());
    }

    static void pause(Duration time) {
        try {
            Thread.sleep(time.toMillis());
        } catch (InterruptedException e) {
            throw interrupted();
        }
    }

    private static CancellationException interrupted() {
        Thread.currentThread().interrupt();
        return new CancellationException("interrupted while waiting for the cluster");
    }

    @Override
    public void close() {
        http.close();
    }
}
