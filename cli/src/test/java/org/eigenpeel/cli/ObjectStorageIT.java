package org.eigenpeel.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eigenpeel.KnownRows;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands against a real S3 server, with their settings in the standard variables and files. */
@Tag("system")
class ObjectStorageIT {
    private static final String ROWS = "s3://rows/team/rows.csv";

    @TempDir
    private static Path top;

    private static Minio minio;

    @TempDir
    private Path folder;

    @BeforeAll
    static void start() throws IOException {
        minio = new Minio(top);
        for (String key : List.of("team/rows.csv", "team-private/rows.csv", "public/rows.csv")) {
            minio.put(key, KnownRows.CSV.getBytes(UTF_8));
        }
        minio.client().putBucketPolicy(request -> request.bucket(Minio.BUCKET).policy("""
                {"Version": "2012-10-17", "Statement": [{"Effect": "Allow", "Principal": {"AWS": ["*"]},
                 "Action": ["s3:GetObject"], "Resource": ["arn:aws:s3:::rows/public/*"]}]}"""));
    }

    @AfterAll
    static void stop() {
        minio.close();
    }

    private Run run(Map<String, String> environment, Object... arguments) throws Exception {
        return Child.run(folder, environment, Child.LAUNCHER, List.of(arguments));
    }

    private void assertNoFileHoldsASecret() throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            for (Path file : all.filter(Files::isRegularFile).toList()) {
                assertThat(new String(Files.readAllBytes(file), UTF_8)).doesNotContain(Minio.USER, Minio.SECRET);
            }
        }
    }

    @Test
    void fitAndTransformReadObjectsAndOnlyThenLoadTheSdk() throws Exception {
        Path credentials = Files.writeString(
                top.resolve("credentials"),
                "[default]\naws_access_key_id=" + Minio.USER + "\naws_secret_access_key=" + Minio.SECRET);
        Map<String, String> environment = minio.environment(
                "AWS_ACCESS_KEY_ID",
                "",
                "AWS_SHARED_CREDENTIALS_FILE",
                credentials.toString(),
                "AWS_ENDPOINT_URL",
                "http://localhost:" + minio.port(),
                "EIGENPEEL_OPTS",
                "-Deigenpeel.debug=true -Xlog:class+load:file=classes.txt");

        Run fit = run(environment, "fit", ROWS, "--out", "model", "--scores", "fitted.csv")
                .succeeded();
        assertThat(fit.column("eigenvalue")).containsExactly(KnownRows.EIGENVALUES, within(1e-10));
        assertThat(folder.resolve("classes.txt")).content().contains("software.amazon");

        run(environment, "transform", "model", "s3://rows/team/", "--out", "remote.csv")
                .succeeded();
        Files.writeString(folder.resolve("rows.csv"), KnownRows.CSV);
        run(environment, "fit", "rows.csv", "--out", "local", "--scores", "local.csv")
                .succeeded();
        assertThat(folder.resolve("classes.txt")).content().doesNotContain("software.amazon", "formats.s3");
        assertThat(folder.resolve("remote.csv"))
                .hasSameTextualContentAs(folder.resolve("fitted.csv"))
                .hasSameTextualContentAs(folder.resolve("local.csv"));
        assertNoFileHoldsASecret();
    }

    @Test
    void aPublicObjectNeedsNoCredentials() throws Exception {
        assertThat(run(minio.environment("AWS_ACCESS_KEY_ID", ""), "fit", "s3://rows/public/rows.csv")
                        .succeeded()
                        .column("eigenvalue"))
                .containsExactly(KnownRows.EIGENVALUES, within(1e-10));
    }

    @ParameterizedTest
    @CsvSource({
        "AWS_ACCESS_KEY_ID, nobody, InvalidAccessKeyId",
        "AWS_SECRET_ACCESS_KEY, test-secret-0815x, SignatureDoesNotMatch",
        "AWS_ACCESS_KEY_ID, '', no credentials were found"
    })
    void wrongCredentialsAreExplainedAndNotRepeated(String variable, String value, String reason) throws Exception {
        run(minio.environment(variable, value), "fit", ROWS).refused(ROWS, reason);
        assertNoFileHoldsASecret();
    }

    @Test
    void aNodeReadsUnderItsDataRootAndNowhereElse() throws Exception {
        int port = Minio.freePort();
        int httpPort = Minio.freePort();
        String url = "http://127.0.0.1:" + httpPort;
        String options = "node --port " + port + " --seeds 127.0.0.1:" + port + " --http-port " + httpPort
                + " --store store --memory 1g --data-root s3://rows/team";
        try (Child node = new Child(folder, minio.environment(), Child.LAUNCHER, Run.split(options))) {
            await().atMost(Duration.ofMinutes(2))
                    .pollInterval(Duration.ofMillis(500))
                    .until(() -> Run.of("nodes", "--to", url, "--json").out().contains("{"));

            Run run = Run.of("submit", "data:rows.csv", "--to", url, "--out", folder.resolve("model"))
                    .succeeded();
            assertThat(run.column("eigenvalue")).containsExactly(KnownRows.EIGENVALUES, within(1e-10));
            assertThat(run.err()).doesNotContain("s3:");
            Run.of("submit", "data:rosw.csv", "--to", url, "--detach").refused("data:rosw.csv does not exist");
            Run.of("submit", ROWS, "--to", url).refused("cannot name a bucket");
            for (String path : List.of("../team-private/rows.csv", "/team-private", "s3://rows/team-private/")) {
                Run.of("submit", "data:" + path, "--to", url, "--detach").refused("does not stay inside");
            }
        }
        assertNoFileHoldsASecret();
    }
}
