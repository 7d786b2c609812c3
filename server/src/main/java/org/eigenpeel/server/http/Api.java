package org.eigenpeel.server.http;

import static org.apache.pekko.http.javadsl.server.PathMatchers.segment;
import static org.apache.pekko.http.javadsl.server.PathMatchers.segments;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.stream.Collectors;
import javax.net.ssl.SSLContext;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.AskPattern;
import org.apache.pekko.http.javadsl.ConnectionContext;
import org.apache.pekko.http.javadsl.Http;
import org.apache.pekko.http.javadsl.ServerBinding;
import org.apache.pekko.http.javadsl.ServerBuilder;
import org.apache.pekko.http.javadsl.model.HttpEntity;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.server.AllDirectives;
import org.apache.pekko.http.javadsl.server.ExceptionHandler;
import org.apache.pekko.http.javadsl.server.MethodRejection;
import org.apache.pekko.http.javadsl.server.RejectionHandler;
import org.apache.pekko.http.javadsl.server.Route;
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
import org.eigenpeel.server.store.Store;
import org.jspecify.annotations.Nullable;

/** The routes. Questions about jobs go to the coordinator; files go straight to and from the store. */
public final class Api extends AllDirectives {
    private static final Duration ASK = Duration.ofSeconds(4);
    private static final Duration BODY = Duration.ofMinutes(1);

    private final ActorSystem<?> system;
    private final ActorRef<QueueCommand> queue;
    private final Members members;
    private final Store store;
    private final Transfers transfers;
    private final AccessControl access;

    public Api(
            ActorSystem<?> system,
            ActorRef<QueueCommand> queue,
            Members members,
            QueueSettings settings,
            AccessControl access) {
        this.system = system;
        this.queue = queue;
        this.members = members;
        this.access = access;
        store = settings.store();
        transfers = new Transfers(system, settings);
    }

    /** Serves HTTPS if there is a {@code tls}, and otherwise HTTP. */
    public CompletionStage<ServerBinding> bind(String host, int port, @Nullable SSLContext tls) {
        ServerBuilder server = Http.get(system).newServerAt(host, port);
        return (tls == null ? server : server.enableHttps(ConnectionContext.httpsServer(tls)))
                .bind(extractRequest(this::route));
    }

    private Route route(HttpRequest request) {
        boolean forPage = request.getUri().path().matches("/|.*\\.html");
        ExceptionHandler faults = ExceptionHandler.newBuilder()
                .matchAny(fault -> complete(Responses.refusing(fault, forPage)))
                .build();
        RejectionHandler rejections = RejectionHandler.newBuilder()
                .handleAll(
                        MethodRejection.class,
                        methods -> failWith(new Refusal(
                                Refusal.WRONG_METHOD,
                                methods.stream()
                                        .map(method -> method.supported().value())
                                        .collect(Collectors.joining(" or ", "This path takes ", "")))))
                .handleNotFound(failWith(new Refusal(Refusal.NOT_FOUND, "The API has no such path")))
                .build();
        return handleExceptions(
                faults,
                () -> handleRejections(
                        rejections,
                        () -> mapUnmatchedPath(Api::withoutSpareSlashes, () -> {
                            access.checkOrigin(request);
                            return concat(
                                    path(segment("v1").slash("health"), () -> get(this::health)),
                                    extractRequestEntity(body -> {
                                        access.checkToken(request);
                                        return protectedRoutes(body);
                                    }));
                        })));
    }

    private static String withoutSpareSlashes(String path) {
        return path.replaceAll("/+", "/").replaceFirst("/$", "");
    }

    private Route protectedRoutes(HttpEntity body) {
        return concat(
                pathEnd(() -> get(() -> complete(Responses.statusPage()))),
                path("metrics", () -> get(this::metrics)),
                pathPrefix(
                        "v1",
                        () -> concat(
                                path("nodes", () -> get(() -> complete(Responses.json(members.up())))),
                                path(
                                        "limits",
                                        () -> get(() -> completeWithFuture(
                                                transfers.limits().thenApply(Responses::json)))),
                                path("jobs", () -> get(() -> relay(QueueCommand.ListJobs::new))),
                                pathPrefix(
                                        segment("jobs").slash(segment()), id -> jobRoutes(JobIds.check(id), body)))));
    }

    private Route jobRoutes(String id, HttpEntity body) {
        return concat(
                pathEnd(() -> concat(
                        put(() -> submit(id, body)),
                        get(() -> relay(replyTo -> new QueueCommand.GetStatus(id, replyTo))),
                        delete(() -> relay(replyTo -> new QueueCommand.Delete(id, replyTo))))),
                path("cancel", () -> post(() -> relay(replyTo -> new QueueCommand.Cancel(id, replyTo)))),
                path(
                        segment("uploads").slash(segments(1, 500)),
                        name -> put(() -> upload(id, String.join("/", name), body))),
                path(segment("result").slash(segment()), file -> get(() -> result(id, file))));
    }

    /** A node whose store takes no writes still serves results, so its answer is not an error. */
    private Route health() {
        if (!members.selfIsUp()) {
            throw new Refusal(Refusal.UNAVAILABLE, "This node is not a member of a cluster");
        }
        return complete(Responses.json(
                store.fault() == null
                        ? Map.of("status", "up")
                        : Map.of("status", "degraded", "reason", "The store is full or cannot be written")));
    }

    private Route metrics() {
        CompletionStage<String> jobs = ask(QueueCommand.GetMetrics::new)
                .thenApply(answer -> answer.status() == Answer.OK ? answer.body() : "");
        CompletionStage<Long> free =
                transfers.limits().handle((limits, fault) -> fault == null ? limits.freeStoreBytes() : 0);
        return completeWithFuture(jobs.thenCombine(
                free,
                (lines, bytes) -> HttpResponse.create()
                        .withEntity(
                                Gauges.ofNode(members.up(), !lines.isEmpty(), bytes, store.fault() == null) + lines)));
    }

    private Route submit(String id, HttpEntity body) {
        if (body.getContentLengthOption().orElse(0) > Limits.REQUEST_BYTES) {
            throw Responses.requestTooLarge();
        }
        return onSuccess(body.withSizeLimit(Limits.REQUEST_BYTES).toStrict(BODY.toMillis(), system), whole -> {
            String json = whole.getData().utf8String();
            // Bytes that are not UTF-8 grow when they are replaced.
            return ByteString.fromString(json).size() > Limits.REQUEST_BYTES
                    ? failWith(Responses.requestTooLarge())
                    : relay(replyTo -> new QueueCommand.Submit(id, json, replyTo));
        });
    }

    private Route upload(String id, String name, HttpEntity body) {
        return completeWithFuture(
                transfers.upload(id, name, body, () -> requireUnsubmitted(id)).thenApply(Responses::json));
    }

    private CompletionStage<?> requireUnsubmitted(String id) {
        return status(id).thenAccept(answer -> {
            if (answer.status() == Answer.OK) {
                throw new Refusal(
                        Refusal.CONFLICT,
                        "Job " + id + " is already submitted, so its files cannot change; pick a new id");
            }
            if (answer.status() != Refusal.NOT_FOUND) {
                throw new Refusal(
                        answer.status(), read(answer, Refusal.Body.class).error());
            }
        });
    }

    private Route result(String id, String file) {
        return completeWithFuture(status(id).thenCompose(answer -> {
            if (answer.status() != Answer.OK) {
                return CompletableFuture.completedStage(Responses.of(answer));
            }
            JobState state = read(answer, JobStatus.class).state();
            if (state != JobState.DONE) {
                throw new Refusal(Refusal.CONFLICT, "Job " + id + " has no result: its state is " + state.label());
            }
            return transfers.result(id, file);
        }));
    }

    private CompletionStage<Answer> status(String id) {
        return ask(replyTo -> new QueueCommand.GetStatus(id, replyTo));
    }

    private Route relay(Function<ActorRef<Answer>, QueueCommand> request) {
        return completeWithFuture(ask(request).thenApply(Responses::of));
    }

    private CompletionStage<Answer> ask(Function<ActorRef<Answer>, QueueCommand> request) {
        return AskPattern.<QueueCommand, Answer>ask(queue, request::apply, ASK, system.scheduler())
                .exceptionally(silence -> Answer.refusing(new Refusal(
                        Refusal.UNAVAILABLE,
                        "No coordinator answers: the cluster is starting or has just lost a node; try again")));
    }

    private static <T> T read(Answer answer, Class<T> type) {
        try {
            return Json.MAPPER.readValue(answer.body(), type);
        } catch (JsonProcessingException e) {
            throw new IllegalStateException(e);
        }
    }
}
