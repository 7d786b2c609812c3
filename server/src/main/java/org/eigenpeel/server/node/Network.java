package org.eigenpeel.server.node;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eigenpeel.solver.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * Where a node listens, and how it is protected. An instance never leaves a port beyond loopback unprotected by mistake.
 *
 * @param host the name that other nodes dial
 * @param bind the address for traffic between nodes
 * @param seeds each as HOST:PORT; the first founds the cluster
 * @param tlsFolder the certificates for mutual TLS between nodes, and for {@code https}
 * @param trusted the operator vouches for everyone on the network
 */
public record Network(
        String host,
        int port,
        List<String> seeds,
        String bind,
        String httpBind,
        int httpPort,
        @Nullable Path tlsFolder,
        boolean https,
        @Nullable String token,
        boolean trusted) {
    static final String SYSTEM = "eigenpeel";

    public Network {
        checkPort("--port", port);
        checkPort("--http-port", httpPort);
        for (String seed : seeds) {
            if (!seed.matches("(\\[[0-9a-fA-F:]+]|[A-Za-z0-9][A-Za-z0-9.-]*):\\d{1,5}")) {
                throw new BadInputException(
                        "--seeds takes HOST:PORT,... with the nodes' --host and --port, not '" + seed + "'");
            }
        }
        if (host.equals("0.0.0.0") || host.equals("::") || host.equals("[::]")) {
            throw new BadInputException(
                    "--host is the name that other nodes dial; to listen on all addresses, add --bind " + host);
        }
        if (!trusted && tlsFolder == null && !isLoopback(bind)) {
            throw new BadInputException("Traffic between nodes on " + bind
                    + " needs mutual TLS: run 'eigenpeel certs' and give" + " --tls-dir, or pass --trusted-network");
        }
        if (!trusted && token == null && !isLoopback(httpBind)) {
            throw new BadInputException("The API on " + httpBind
                    + " needs a token: run 'eigenpeel certs' and give --token-file," + " or pass --trusted-network");
        }
        if (https && tlsFolder == null) {
            throw new BadInputException("--https needs the certificates of --tls-dir");
        }
    }

    private static void checkPort(String option, int port) {
        if (port < 1 || port > 65535) {
            throw new BadInputException(option + " must be from 1 to 65535, not " + port);
        }
    }

    static boolean isLoopback(String host) {
        try {
            return Arrays.stream(InetAddress.getAllByName(host)).allMatch(InetAddress::isLoopbackAddress);
        } catch (UnknownHostException e) {
            throw new BadInputException("Cannot find the address of '" + host + "'; check --host and --bind", e);
        }
    }

    /** Pekko's settings for all of this. */
    Config config() {

        Map<String, Object> values = new HashMap<>(
                Map.of("canonical.hostname", host, "canonical.port", port, "bind.hostname", bind, "bind.port", port));
        if (tlsFolder != null) {
            values.put("transport", "tls-tcp");
            values.put(
                    "ssl.rotating-keys-engine.key-file",
                    tlsFolder.resolve(Certificates.KEY).toString());
            values.put(
                    "ssl.rotating-keys-engine.cert-file",
                    tlsFolder.resolve(Certificates.CERTIFICATE).toString());
            values.put(
                    "ssl.rotating-keys-engine.ca-cert-file",
                    tlsFolder.resolve(Certificates.CA).toString());
        }
        return ConfigFactory.parseMap(values).atPath("pekko.remote.artery");
    }

    String address() {
        return host + ":" + port;
    }

    /** Pekko drops what is sent to another spelling of a node's name, and these two are easily mixed. */
    List<String> seedAddresses() {
        return seeds.stream()
                .map(seed -> host.equals("127.0.0.1") ? seed.replaceFirst("^localhost:", host + ":") : seed)
                .toList();
    }

    /** Without the token. */
    @Override
    public String toString() {
        return address() + ", with its API on " + (https ? "https://" : "http://") + httpBind + ":" + httpPort;
    }
}
