package org.eigenpeel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;

/** An S3 server on loopback, with one empty bucket. */
final class Minio implements AutoCloseable {
    static final String BUCKET = "rows";
    static final String USER = "test-user-4711";
    static final String SECRET = "test-secret-0815";

    private final int port = freePort();
    private final Path folder;
    private final Child server;
    private final S3Client client;

    Minio(Path folder) throws IOException {
        assertThat(System.getenv("AWS_EC2_METADATA_DISABLED"))
                .as("AWS_EC2_METADATA_DISABLED, which keeps the SDK on this machine")
                .isEqualTo("true");
        this.folder = folder;
        client = S3Client.builder()
                .endpointOverride(URI.create("http://127.0.0.1:" + port))
                .forcePathStyle(true)
                .region(Region.US_EAST_1)
                .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED)
                .credentialsProvider(StaticCredentialsProvider.create(AwsBasicCredentials.create(USER, SECRET)))
                .build();
        server = new Child(
                folder,
                Map.of(
                        "MINIO_ROOT_USER",
                        USER,
                        "MINIO_ROOT_PASSWORD",
                        SECRET,
                        "MINIO_UPDATE",
                        "off",
                        "MINIO_CALLHOME_ENABLE",
                        "off",
                        "MINIO_BROWSER",
                        "off",
                        "HOME",
                        folder.toString()),
                peer("minio"),
                "server",
                "--quiet",
                "--address",
                "127.0.0.1:" + port,
                folder.resolve("objects"));
        try {
            await().atMost(Duration.ofMinutes(2))
                    .ignoreExceptions()
                    .until(() -> client.createBucket(request -> request.bucket(BUCKET)) != null);
        } catch (RuntimeException notUp) {
            close();
            throw notUp;
        }
    }

    static Path peer(String program) {
        return Path.of(System.getenv("EIGENPEEL_PEERS"), "bin", program);
    }

    static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    int port() {
        return port;
    }

    S3Client client() {
        return client;
    }

    /** Stores an object, and gives its name as an input. */
    String put(String key, byte[] bytes) {
        client.putObject(request -> request.bucket(BUCKET).key(key), RequestBody.fromBytes(bytes));
        return "s3://" + BUCKET + "/" + key;
    }

    /** The variables for a process that should use this server, and none of the developer's own settings. */
    Map<String, String> environment(String... changes) {
        Map<String, String> variables = new HashMap<>(Map.of(
                "AWS_EC2_METADATA_DISABLED",
                "true",
                "AWS_ENDPOINT_URL",
                "http://127.0.0.1:" + port,
                "AWS_ACCESS_KEY_ID",
                USER,
                "AWS_SECRET_ACCESS_KEY",
                SECRET,
                "AWS_CONFIG_FILE",
                folder.resolve("none").toString(),
                "AWS_SHARED_CREDENTIALS_FILE",
                folder.resolve("none").toString()));
        for (int i = 0; i < changes.length; i += 2) {
            variables.put(changes[i], changes[i + 1]);
        }
        variables.put("AWS_ENDPOINT_URL_S3", variables.get("AWS_ENDPOINT_URL"));
        return variables;
    }

    @Override
    public void close() {
        client.close();
        server.close();
    }
}
