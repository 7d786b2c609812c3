package org.eigenpeel.server.http;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import javax.net.ssl.SSLContext;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.AskPattern;
import org.apache.pekko.http.javadsl.ConnectionContext;
import org.apache.pekko.http.javadsl.Http;
import org.apache.pekko.http.javadsl.ServerBinding;
import org.apache.pekko.http.javadsl.ServerBuilder;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.headers.HttpChallenge;
import org.apache.pekko.http.javadsl.model.headers.WWWAuthenticate;
import org.apache.pekko.http.scaladsl.model.EntityStreamException;
import org.apache.pekko.util.ByteString;
import org.eigenpeel.protocol.http.JobIds;
import org.eigenpeel.protocol.http.JobState;
import org.eigenpeel.protocol.http.JobStatus;
import org.eigenpeel.protocol.http.Json;
import org.eigenpeel.protocol.http.Limits;
import org.eigenpeel.protocol.http.Refusal;
import org.eigenpeel.server.queue.Gauges;
import org.eigenpeel.server.queue.Members;
import org.eigenpeel.server.queue.QueueCommand;
import org.eigenpeel.server.queue.QueueCommand.Answer;
import org.eigenpeel.server.queue.QueueSettings;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The routes. Questions about jobs go to the coordinator; files go straight to and from the store. */
public final class Api {
    private static final Logger LOG = LoggerFactory.getLogger(Api.class);
    private static final Duration ASK = Duration.ofSeconds(4);

    static final List<Route> ROUTES = List.of(
            new Route("GET", "/v1/health", true, (api, request, none) -> api.health()),
            new Route(
                    "GET",
                    "/v1/nodes",
                    false,
                    (api, request, none) -> CompletableFuture.completedStage(ok(api.members.up()))),
            new Route(
                    "GET",
                    "/v1/limits",
                    false,
                    (api, request, none) -> api.transfers.limits().thenApply(Api::ok)),
            new Route("GET", "/metrics", false, (api, request, none) -> api.metrics()),
            new Route("GET", "/v1/jobs", false, (api, request, none) -> api.relay(QueueCommand.ListJobs::new)),
            new Route("PUT", "/v1/jobs/{id}", false, (api, request, path) -> api.submit(id(path), request)),
            new Route(
                    "GET",
                    "/v1/jobs/{id}",
                    false,
                    (api, request, path) -> api.status(id(path)).thenApply(Api::respond)),
            new Route("POST", "/v1/jobs/{id}/cancel", false, (api, request, path) -> api.cancel(id(path))),
            new Route(
                    "PUT",
                    "/v1/jobs/{id}/uploads/{path}",
                    false,
                    (api, request, path) -> api.upload(id(path), path.get(1), request)),
            new Route(
                    "GET",
                    "/v1/jobs/{id}/result/{file}",
                    false,
                    (api, request, path) -> api.result(id(path), path.get(1))));

    private final ActorSystem<?> system;
    private final ActorRef<QueueCommand> queue;
    private final Members members;
    private final Transfers transfers;
    private final Guard guard;

    public Api(
            ActorSystem<?> system,
            ActorRef<QueueCommand> queue,
            QueueSettings settings,
            long maxUploadBytes,
            Guard guard) {
        this.system = system;
        this.queue = queue;
        this.guard = guard;
        members = new Members(system);
        transfers = new Transfers(system, settings.store(), maxUploadBytes, settings.maxQueued());
    }

    /** Serves HTTPS if there is a {@code tls}, and otherwise HTTP. */
    public CompletionStage<ServerBinding> bind(String host, int port, @Nullable SSLContext tls) {
        ServerBuilder server = Http.get(system).newServerAt(host, port);
        return (tls == null ? server : server.enableHttps(ConnectionContext.httpsServer(tls)))
                .bind((HttpRequest request) -> CompletableFuture.completedStage(request)
                        .thenCompose(same -> dispatch(request))
                        .exceptionally(Api::refuse));
    }

    private CompletionStage<HttpResponse> dispatch(HttpRequest request) {
        guard.checkOrigin(request);
        List<String> segments = new ArrayList<>();
        request.getUri().pathSegments().forEach(segments::add);
        List<String> methods = new ArrayList<>();
        for (Route route : ROUTES) {
            Optional<List<String>> parameters = route.match(segments);
            if (parameters.isPresent() && route.method().equals(request.method().value())) {
                if (!route.open()) {
                    guard.checkToken(request);
                }
                return route.handler().handle(this, request, parameters.get());
            }
            parameters.ifPresent(any -> methods.add(route.method()));
        }
        guard.checkToken(request);
        throw methods.isEmpty()
                ? new Refusal(Refusal.NOT_FOUND, "The API has no such path")
                : new Refusal(Refusal.WRONG_METHOD, "This path takes " + String.join(" or ", methods));
    }

    private CompletionStage<HttpResponse> health() {
        if (!members.selfIsUp()) {
            throw new Refusal(Refusal.UNAVAILABLE, "This node is not a member of a cluster");
        }
        return CompletableFuture.completedStage(ok(Map.of("status", "up")));
    }

    private CompletionStage<HttpResponse> metrics() {
        CompletionStage<String> jobs = ask(QueueCommand.GetMetrics::new)
                .handle((answer, fault) -> fault == null && answer.status() == Answer.OK ? answer.body() : "");
        CompletionStage<Long> free =
                transfers.limits().handle((limits, fault) -> fault == null ? limits.freeStoreBytes() : 0);
        return jobs.thenCombine(
                free,
                (lines, bytes) ->
                        HttpResponse.create().withEntity(Gauges.ofNode(members.up(), !lines.isEmpty(), bytes) + lines));
    }

    private CompletionStage<HttpResponse> submit(String id, HttpRequest request) {
        checkRequestSize(request.entity().getContentLengthOption().orElse(0));
        return request.entity()
                .withoutSizeLimit()
                .getDataBytes()
                .runFold(
                        ByteString.emptyByteString(),
                        (body, chunk) -> {
                            checkRequestSize((long) body.size() + chunk.size());
                            return body.concat(chunk);
                        },
                        system)
                .thenCompose(body -> {
                    String json = body.utf8String();
                    // Bytes that are not UTF-8 grow when they are replaced.
                    checkRequestSize(ByteString.fromString(json).size());
                    return relay(replyTo -> new QueueCommand.Submit(id, json, replyTo));
                });
    }

    private static void checkRequestSize(long bytes) {
        if (bytes > Limits.REQUEST_BYTES) {
            throw new Refusal(
                    Refusal.TOO_LARGE,
                    "A job request may have " + Limits.REQUEST_BYTES
                            + " bytes; name a folder in place of its many files, and send data as uploads");
        }
    }

    private CompletionStage<HttpResponse> upload(String id, String name, HttpRequest request) {
        return transfers
                .upload(
                        id,
                        name,
                        request.entity(),
                        () -> status(id).thenAccept(answer -> {
                            if (answer.status() == Answer.OK) {
                                throw new Refusal(
                                        Refusal.CONFLICT,
                                        "Job " + id
                                                + " is already submitted, so its files cannot change; pick a new id");
                            }
                            if (answer.status() != Refusal.NOT_FOUND) {
                                throw new Refusal(
                                        answer.status(),
                                        read(answer, Refusal.Body.class).error());
                            }
                        }))
                .thenApply(Api::ok);
    }

    private CompletionStage<HttpResponse> result(String id, String file) {
        return status(id).thenCompose(answer -> {
            if (answer.status() != Answer.OK) {
                return CompletableFuture.completedStage(respond(answer));
            }
            JobState state = read(answer, JobStatus.class).state();
            if (state != JobState.DONE) {
                throw new Refusal(Refusal.CONFLICT, "Job " + id + " has no result: its state is " + state.label());
            }
            return transfers.result(id, file);
        });
    }

    private CompletionStage<HttpResponse> cancel(String id) {
        return relay(replyTo -> new QueueCommand.Cancel(id, replyTo));
    }

    private CompletionStage<Answer> status(String id) {
        return ask(replyTo -> new QueueCommand.GetStatus(id, replyTo));
    }

    private CompletionStage<HttpResponse> relay(Function<ActorRef<Answer>, QueueCommand> request) {
        return ask(request).thenApply(Api::respond);
    }

    private CompletionStage<Answer> ask(Function<ActorRef<Answer>, QueueCommand> request) {
        return AskPattern.<QueueCommand, Answer>ask(queue, request::apply, ASK, system.scheduler())
                .exceptionally(silence -> Answer.refusing(new Refusal(
                        Refusal.UNAVAILABLE,
                        "No coordinator answers: the cluster is starting or has just lost a node; try again")));
    }

    private static String id(List<String> parameters) {
        return JobIds.check(parameters.get(0));
    }

    private static <T> T read(Answer answer, Class<T> type) {
        try {
            return Json.MAPPER.readValue(answer.body(), type);
        } catch (JsonProcessingException e) {
            throw new IllegalStateException(e);
        }
    }

    private static HttpResponse ok(Object body) {
        return respond(Answer.json(Answer.OK, body));
    }

    private static HttpResponse refuse(Throwable fault) {
        Refusal refusal = fault.getCause() instanceof EntityStreamException
                ? new Refusal(Refusal.BAD_REQUEST, "The request's body was cut short")
                : Refusal.of(fault);
        if (refusal.status() == Refusal.INTERNAL || refusal.status() == Refusal.STORE_FAILED) {
            LOG.warn("A request failed. {}", refusal.reason());
        }
        HttpResponse response = respond(Answer.refusing(refusal));
        return refusal.status() == Refusal.UNAUTHORIZED
                ? response.addHeader(WWWAuthenticate.create(HttpChallenge.createOAuth2("eigenpeel")))
                : response;
    }

    private static HttpResponse respond(Answer answer) {
        return HttpResponse.create()
                .withStatus(answer.status())
                .withEntity(ContentTypes.APPLICATION_JSON, answer.body() + "\n");
    }
}
