package org.eigenpeel.cli.cluster;

import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import org.eigenpeel.client.ClusterClient;
import org.eigenpeel.protocol.http.Tokens;
import org.eigenpeel.solver.BadInputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How to reach a cluster. The token is never an argument, which every user of the machine could read. */
public final class ClusterOptions {
    @Option(
            names = "--to",
            paramLabel = "URL",
            split = ",",
            defaultValue = "${env:EIGENPEEL_URL:-http://127.0.0.1:8070}",
            description =
                    "The API of one or more nodes, tried in turn. Default: EIGENPEEL_URL, or http://127.0.0.1:8070.")
    private List<String> urls = List.of();

    @Option(
            names = "--token-file",
            paramLabel = "FILE",
            defaultValue = "${env:EIGENPEEL_TOKEN_FILE}",
            description = "Holds the API's token. Default: EIGENPEEL_TOKEN_FILE, or the token in EIGENPEEL_TOKEN.")
    private @Nullable Path tokenFile;

    @Option(
            names = "--ca-cert",
            paramLabel = "FILE",
            defaultValue = "${env:EIGENPEEL_CA_CERT}",
            description = "The CA to trust for HTTPS. Default: EIGENPEEL_CA_CERT, or the JVM's own.")
    private @Nullable Path caCertificate;

    public List<URI> urls() {
        return urls.stream().map(String::strip).map(ClusterOptions::url).toList();
    }

    private static URI url(String text) {
        try {
            return URI.create(text.contains("://") ? text : "http://" + text);
        } catch (IllegalArgumentException e) {
            throw new BadInputException("--to takes URLs such as http://127.0.0.1:8070, not '" + text + "'", e);
        }
    }

    public @Nullable String token() {
        return Tokens.find(tokenFile);
    }

    public @Nullable Path caCertificate() {
        return caCertificate;
    }

    public ClusterClient client() {
        return new ClusterClient(urls(), token(), caCertificate);
    }
}
