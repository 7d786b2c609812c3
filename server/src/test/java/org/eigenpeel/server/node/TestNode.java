package org.eigenpeel.server.node;

import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import org.eigenpeel.client.ClusterClient;
import org.eigenpeel.client.Ports;
import org.eigenpeel.report.Report;
import org.eigenpeel.server.queue.QueueSettings;
import org.eigenpeel.server.store.DataRoot;
import org.eigenpeel.server.store.Store;
import org.eigenpeel.solver.settings.Resources;

/** A node in this JVM, with its store and data under one folder, and a client of it. */
record TestNode(Node node, ClusterClient client, int port) implements AutoCloseable {
    static Network loopback(int port, List<String> seeds, Path secrets, String token) {
        return new Network(
                "127.0.0.1",
                port,
                seeds,
                "127.0.0.1",
                "127.0.0.1",
                Ports.free(),
                secrets,
                secrets != null,
                token,
                false);
    }

    static Network alone(Path secrets, String token) {
        int port = Ports.free();
        return loopback(port, List.of("localhost:" + port), secrets, token);
    }

    /** Its queue holds three jobs. */
    static TestNode start(Path top, Network network) {
        QueueSettings settings = new QueueSettings(
                Store.open(top.resolve("store")),
                new DataRoot(top.resolve("data")),
                3,
                100,
                100_000,
                result -> Report.html(result, List.of(), null));
        String node = (network.https() ? "https" : "http") + "://127.0.0.1:";
        return new TestNode(
                new Node(network, settings, new Resources(2L << 30, 1)),
                new ClusterClient(
                        List.of(URI.create(node + Ports.free()), URI.create(node + network.httpPort() + "/")),
                        network.token(),
                        network.https() ? network.tlsFolder().resolve("ca.crt") : null),
                network.httpPort());
    }

    @Override
    public void close() {
        client.close();
        node.close();
    }
}
