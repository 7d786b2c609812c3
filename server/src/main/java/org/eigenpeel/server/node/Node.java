package org.eigenpeel.server.node;

import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigValueFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLContext;
import org.apache.pekko.Done;
import org.apache.pekko.actor.CoordinatedShutdown;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.DispatcherSelector;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.typed.Cluster;
import org.apache.pekko.cluster.typed.Down;
import org.apache.pekko.http.javadsl.ServerBinding;
import org.eigenpeel.node.Worker;
import org.eigenpeel.protocol.Capacity;
import org.eigenpeel.server.http.AccessControl;
import org.eigenpeel.server.http.Api;
import org.eigenpeel.server.queue.Members;
import org.eigenpeel.server.queue.QueueSettings;
import org.eigenpeel.server.queue.QueueSingleton;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.settings.Resources;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One member of a cluster: a worker, a candidate for coordinator, and the HTTP API. */
public final class Node implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Node.class);
    private static final Duration TO_STOP = Duration.ofSeconds(30);

    private final ActorSystem<String> system;
    private final CompletableFuture<Optional<String>> stopping = new CompletableFuture<>();

    /** Starts the node, which then joins its seeds for as long as that takes. */
    public Node(Network network, QueueSettings queue, Resources resources) {
        Path tlsFolder = network.tlsFolder();
        SSLContext tls = tlsFolder == null ? null : Certificates.serving(tlsFolder);
        checkFree("--port", network.bind(), network.port());
        checkFree("--http-port", network.httpBind(), network.httpPort());
        system = ActorSystem.create(
                guardian(resources),
                Network.SYSTEM,
                ConfigFactory.load(network.config()
                        .withValue(
                                SameStoreCheck.KEY,
                                ConfigValueFactory.fromAnyRef(queue.store().id()))
                        .withValue(
                                "pekko.cluster.roles",
                                ConfigValueFactory.fromIterable(List.of(Members.role(Capacity.of(resources)))))
                        .withFallback(ConfigFactory.parseResources(Node.class, "node.conf"))));
        CoordinatedShutdown shutdown = CoordinatedShutdown.get(system);
        shutdown.addTask(CoordinatedShutdown.PhaseBeforeServiceUnbind(), "note-the-reason", () -> {
            stopping.complete(fault(shutdown.getShutdownReason().orElseThrow()));
            return CompletableFuture.completedStage(Done.done());
        });
        Members members = new Members(system, network.seeds().size());
        Joining.start(system, network, queue.store());
        system.scheduler()
                .scheduleWithFixedDelay(
                        Duration.ZERO,
                        Duration.ofSeconds(1),
                        queue.store()::probe,
                        system.dispatchers().lookup(DispatcherSelector.blocking()));
        boolean onLoopback = Network.isLoopback(network.httpBind());
        AccessControl access =
                new AccessControl(network.token(), onLoopback ? network.httpBind() : network.host(), onLoopback);
        Api api = new Api(system, QueueSingleton.start(system, members, queue, system::tell), members, queue, access);
        try {
            ServerBinding binding = api.bind(network.httpBind(), network.httpPort(), network.https() ? tls : null)
                    .toCompletableFuture()
                    .join();
            binding.addToCoordinatedShutdown(Duration.ofSeconds(1), system);
        } catch (CompletionException e) {
            system.terminate();
            throw new BadInputException(
                    "Cannot listen on --http-port " + network.httpPort() + ": " + e.getMessage(), e);
        }
        LOG.info("Node {}", network);
    }

    /** Pekko reports a port in use with pages of stack traces. */
    private static void checkFree(String option, String host, int port) {
        try (ServerSocket socket = new ServerSocket()) {
            socket.bind(new InetSocketAddress(host, port));
        } catch (IOException e) {
            throw new BadInputException(
                    "Cannot listen on " + host + ":" + port + " (" + e.getMessage() + "); check " + option
                            + " and --bind",
                    e);
        }
    }

    /** Holds the worker. Its one message is a reason why the node must end. */
    private Behavior<String> guardian(Resources resources) {
        return Behaviors.setup(context -> {
            context.watchWith(context.spawn(Worker.create(resources), "worker"), "its worker has stopped");
            return Behaviors.receiveMessage(reason -> {
                if (stopping.complete(Optional.of(reason))) {
                    Cluster cluster = Cluster.get(context.getSystem());
                    cluster.manager().tell(new Down(cluster.selfMember().address()));
                }
                return Behaviors.same();
            });
        });
    }

    private static Optional<String> fault(CoordinatedShutdown.Reason reason) {
        if (reason == CoordinatedShutdown.jvmExitReason() || reason == CoordinatedShutdown.clusterLeavingReason()) {
            return Optional.empty();
        }
        if (reason == CoordinatedShutdown.incompatibleConfigurationDetectedReason()) {
            return Optional.of(
                    "the cluster turned it away. All nodes must share one --store; the log has the difference");
        }
        return Optional.of(
                reason == CoordinatedShutdown.clusterDowningReason()
                        ? "it was cut off from most of the cluster, or was frozen for too long"
                        : String.valueOf(reason));
    }

    /** Waits for the node's end, and says why it came unless it was asked for. */
    public Optional<String> awaitEnd() {
        Optional<String> fault = stopping.join();
        awaitTermination();
        return fault;
    }

    private void awaitTermination() {
        system.getWhenTerminated()
                .toCompletableFuture()
                .thenRun(() -> {})
                .completeOnTimeout(null, TO_STOP.toSeconds(), TimeUnit.SECONDS)
                .join();
    }

    /** Leaves the cluster, handing over to another coordinator if need be. */
    @Override
    public void close() {
        stopping.complete(Optional.empty());
        system.terminate();
        awaitTermination();
    }
}
