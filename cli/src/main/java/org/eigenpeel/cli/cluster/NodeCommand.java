package org.eigenpeel.cli.cluster;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.eigenpeel.cli.ResourceOptions;
import org.eigenpeel.cli.SafeExit;
import org.eigenpeel.formats.source.Locations;
import org.eigenpeel.protocol.http.Tokens;
import org.eigenpeel.report.Report;
import org.eigenpeel.server.node.Network;
import org.eigenpeel.server.node.Node;
import org.eigenpeel.server.queue.QueueSettings;
import org.eigenpeel.server.store.DataRoot;
import org.eigenpeel.server.store.Store;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.settings.Resources;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs a node until it is told to stop, or is put out of the cluster. */
@Command(
        name = "node",
        description = "Run a node of a cluster.",
        footer = {
            "%nExamples:",
            "  eigenpeel node --store store",
            "  eigenpeel node --port 7071 --seeds 127.0.0.1:7070,127.0.0.1:7071 --store store",
            "  eigenpeel node --host pca1 --seeds pca1:7070,pca2:7070,pca3:7070 \\",
            "    --store /mnt/store --tls-dir secrets --token-file secrets/token --https"
        })
public final class NodeCommand implements Runnable {
    @Option(
            names = "--store",
            paramLabel = "DIR",
            required = true,
            description = "The folder that all nodes share, at the same path on each.")
    private Path store = Path.of("");

    @Option(
            names = "--seeds",
            paramLabel = "HOST:PORT",
            split = ",",
            description =
                    "Nodes to join, the same list on every node; the first founds the cluster. Default: this node.")
    private List<String> seeds = new ArrayList<>();

    @Option(
            names = "--host",
            paramLabel = "HOST",
            description = "The name that other nodes dial, spelled as in --seeds. Default: ${DEFAULT-VALUE}.")
    private String host = "127.0.0.1";

    @Option(names = "--port", paramLabel = "P", description = "For traffic between nodes. Default: ${DEFAULT-VALUE}.")
    private int port = 7070;

    @Option(names = "--http-port", paramLabel = "P", description = "For the API. Default: --port plus 1000.")
    private @Nullable Integer httpPort;

    @Option(
            names = "--bind",
            paramLabel = "ADDRESS",
            description = "The address to listen on. Default: that of --host.")
    private @Nullable String bind;

    @Option(
            names = "--http-bind",
            paramLabel = "ADDRESS",
            description = "The address for the API alone. Default: --bind.")
    private @Nullable String httpBind;

    @Option(
            names = "--data-root",
            paramLabel = "DIR",
            description =
                    "The folder, or s3://BUCKET/PREFIX, whose files a job may name as data:PATH. The same on each node.")
    private @Nullable String dataRoot;

    @Mixin
    private ResourceOptions resources = new ResourceOptions();

    @Option(
            names = "--tls-dir",
            paramLabel = "DIR",
            description = "Use mutual TLS between nodes, with the files that 'eigenpeel certs' made.")
    private @Nullable Path tlsFolder;

    @Option(names = "--https", description = "Serve the API over HTTPS, with the certificate of --tls-dir.")
    private boolean https;

    @Option(
            names = "--token-file",
            paramLabel = "FILE",
            defaultValue = "${env:EIGENPEEL_TOKEN_FILE}",
            description =
                    "Holds the token that the API asks for. Default: EIGENPEEL_TOKEN_FILE, or the token in EIGENPEEL_TOKEN.")
    private @Nullable Path tokenFile;

    @Option(
            names = "--trusted-network",
            description =
                    "Listen beyond loopback without TLS or a token. Whoever reaches the ports controls the nodes.")
    private boolean trusted;

    @Option(
            names = "--max-upload",
            paramLabel = "SIZE",
            description = "The largest file that the API takes. Default: ${DEFAULT-VALUE}.")
    private String maxUpload = "64g";

    @Option(
            names = "--max-queue",
            paramLabel = "N",
            description = "The most jobs that may wait or run. Default: ${DEFAULT-VALUE}.")
    private int maxQueued = 256;

    @Option(
            names = "--keep-jobs",
            paramLabel = "N",
            description = "Finished jobs to keep; older ones go, with their results. Default: ${DEFAULT-VALUE}.")
    private int keepFinished = 1000;

    @Override
    public void run() {
        if (maxQueued < 1 || keepFinished < 1) {
            throw new BadInputException(
                    "--max-queue and --keep-jobs must be at least 1, not " + Math.min(maxQueued, keepFinished));
        }
        String address = bind == null ? host : bind;
        Network network = new Network(
                host,
                port,
                seeds.isEmpty() ? List.of(host + ":" + port) : seeds,
                address,
                httpBind == null ? address : httpBind,
                httpPort == null ? port + 1000 : httpPort,
                tlsFolder,
                https,
                Tokens.find(tokenFile),
                trusted);
        long maxUploadBytes = ResourceOptions.size("--max-upload", maxUpload);
        Resources allowed = resources.resources();
        DataRoot data = dataRoot == null ? null : new DataRoot(Locations.path(dataRoot));
        QueueSettings queue = new QueueSettings(
                Store.open(store),
                data,
                maxQueued,
                keepFinished,
                maxUploadBytes,
                result -> Report.html(result, List.of(), null));
        Node node = new Node(network, queue, allowed);
        SafeExit.installAfter(node::awaitEnd);
        node.awaitEnd().ifPresent(reason -> {
            throw new IllegalStateException("this node has stopped: " + reason);
        });
    }
}
