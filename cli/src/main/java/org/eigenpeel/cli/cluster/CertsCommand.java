package org.eigenpeel.cli.cluster;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.eigenpeel.server.node.Secrets;
import org.eigenpeel.solver.BadInputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Makes a cluster's certificates and token. */
@Command(
        name = "certs",
        description = "Make the certificates and the token for a cluster beyond loopback.",
        footer = {"%nExamples:", "  eigenpeel certs --out secrets --hosts pca1,pca2,pca3"})
public final class CertsCommand implements Runnable {
    @Option(
            names = "--out",
            paramLabel = "DIR",
            required = true,
            description = "Gets ca.crt, node.crt, node.key and token.")
    private Path out = Path.of("");

    @Option(
            names = "--hosts",
            paramLabel = "HOST",
            split = ",",
            description = "The names and addresses by which clients reach the API over HTTPS, besides loopback.")
    private List<String> hosts = new ArrayList<>();

    @Option(
            names = "--days",
            paramLabel = "N",
            description = "How long the certificates hold. Default: ${DEFAULT-VALUE}.")
    private int days = 3650;

    @Spec
    private @Nullable CommandSpec spec;

    @Override
    public void run() {
        if (days < 1 || days > 36500) {
            throw new BadInputException("--days must be from 1 to 36500, not " + days);
        }
        Secrets.create(out, hosts, Duration.ofDays(days));
        requireNonNull(spec)
                .commandLine()
                .getOut()
                .println("Copy " + out + " to every node, and start each with --tls-dir " + out + " --token-file "
                        + out.resolve("token") + ". Clients need only token and ca.crt.");
    }
}
