package org.eigenpeel.formats.s3;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.eigenpeel.solver.BadInputException;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.auth.credentials.AnonymousCredentialsProvider;
import software.amazon.awssdk.auth.credentials.AwsCredentialsProvider;
import software.amazon.awssdk.auth.credentials.DefaultCredentialsProvider;
import software.amazon.awssdk.core.SdkSystemSetting;
import software.amazon.awssdk.core.exception.RetryableException;
import software.amazon.awssdk.core.exception.SdkClientException;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.regions.providers.AwsProfileRegionProvider;
import software.amazon.awssdk.regions.providers.AwsRegionProviderChain;
import software.amazon.awssdk.regions.providers.SystemSettingsRegionProvider;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3ClientBuilder;
import software.amazon.awssdk.services.s3.model.GetObjectRequest;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;
import software.amazon.awssdk.services.s3.model.HeadObjectResponse;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Request;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Response;
import software.amazon.awssdk.services.s3.model.S3Exception;
import software.amazon.awssdk.services.s3.model.S3Object;

/**
 * The only class that uses the AWS SDK. A missing or forbidden key is an {@link IOException}, as for a file. Any other
 * fault is unchecked, or {@code Files.exists} would report an outage as "no such file". Messages quote a server's error
 * code but not its text, which may name the caller's account.
 */
final class S3Requests {
    static final int SMALLEST_READ = 64 << 10;

    private static final int ATTEMPTS = 6;
    private static final Set<String> BAD_CREDENTIALS =
            Set.of("InvalidAccessKeyId", "SignatureDoesNotMatch", "InvalidToken", "InvalidTokenId", "ExpiredToken");
    private static final Set<String> WRONG_REGION =
            Set.of("PermanentRedirect", "AuthorizationHeaderMalformed", "IllegalLocationConstraintException");

    private final S3Client client;
    private final boolean anonymous;
    private volatile boolean lacksCredentials;

    /** An object with its first bytes, or a folder. */
    record Found(S3Attributes attributes, byte[] head) {}

    S3Requests() {
        AwsCredentialsProvider credentials = credentials();
        anonymous = credentials instanceof AnonymousCredentialsProvider;
        try {
            S3ClientBuilder builder = S3Client.builder()
                    .httpClientBuilder(UrlConnectionHttpClient.builder().connectionTimeout(Duration.ofSeconds(5)))
                    .credentialsProvider(credentials)
                    // The SDK's own chain would ask the instance metadata, and then fail.
                    .region(new AwsRegionProviderChain(
                                    new SystemSettingsRegionProvider(),
                                    new AwsProfileRegionProvider(),
                                    () -> Region.US_EAST_1)
                            .getRegion());
            if (SdkSystemSetting.AWS_MAX_ATTEMPTS.getStringValue().isEmpty()) {
                builder.overrideConfiguration(config -> config.retryStrategy(retry -> retry.maxAttempts(ATTEMPTS)));
            }
            // Servers other than Amazon's seldom have a host name for each bucket.
            try (S3Client plain = builder.build()) {
                boolean ownEndpoint =
                        plain.serviceClientConfiguration().endpointOverride().isPresent();
                client = builder.forcePathStyle(ownEndpoint)
                        .crossRegionAccessEnabled(!ownEndpoint)
                        .build();
            }
        } catch (RuntimeException fault) {
            // The SDK's message would repeat the setting, with any password in it.
            throw new BadInputException(
                    "The settings for object storage are not valid. Check that AWS_ENDPOINT_URL is a"
                            + " URL such as http://host:9000, and the other AWS_* variables and ~/.aws/config.");
        }
    }

    @SuppressWarnings("UnnecessaryMethodReference")
    private static AwsCredentialsProvider credentials() {
        try {
            // Each client gets the provider's answers but not the provider, which it would close.
            DefaultCredentialsProvider chain =
                    DefaultCredentialsProvider.builder().build();
            chain.resolveCredentials();
            return chain::resolveCredentials;
        } catch (SdkClientException none) {
            return AnonymousCredentialsProvider.create();
        }
    }

    /** Whether an unsigned request was refused, so that it is worth looking for credentials again. */
    boolean lacksCredentials() {
        return lacksCredentials;
    }

    /** Asks for the first bytes and not just the headers, since only then does a refusal come with its reason. */
    Found find(S3Path path) throws IOException {
        if (path.hasDots()) {
            throw new BadInputException(path + " has '.' or '..' in it; give the key in full.");
        }
        IOException notAnObject = new NoSuchFileException(path.toString());
        if (path.mayBeObject()) {
            try {
                return object(path);
            } catch (SdkException fault) {
                notAnObject = translate(path, fault);
            }
        }
        try {
            ListObjectsV2Response first =
                    client.listObjectsV2(listing(path).maxKeys(1).build());
            if (path.getNameCount() == 0
                    || !first.contents().isEmpty()
                    || !first.commonPrefixes().isEmpty()) {
                return new Found(S3Attributes.FOLDER, new byte[0]);
            }
        } catch (SdkException fault) {
            IOException notAFolder = translate(path, fault);
            throw path.mayBeObject() ? notAnObject : notAFolder;
        }
        throw notAnObject;
    }

    private Found object(S3Path path) {
        try {
            return get(path, null, 0, SMALLEST_READ);
        } catch (S3Exception fault) {
            if (fault.statusCode() != 416) {
                throw fault;
            }
            // An empty object has no range to give.
            HeadObjectResponse empty =
                    client.headObject(request -> request.bucket(path.bucket()).key(path.key()));
            return new Found(
                    S3Attributes.ofObject(empty.contentLength(), empty.lastModified(), empty.eTag()), new byte[0]);
        }
    }

    byte[] read(S3Path path, S3Attributes version, long offset, int length) throws IOException {
        if (path.hasDots()) {
            throw new NoSuchFileException(path.toString());
        }
        try {
            Found found = get(path, version.etag(), offset, length);
            // A server may ignore If-Match.
            if (unquoted(found.attributes()).equals(unquoted(version)) && found.head().length == length) {
                return found.head();
            }
        } catch (SdkException fault) {
            if (!(fault instanceof S3Exception refusal && Set.of(404, 412, 416).contains(refusal.statusCode()))) {
                throw translate(path, fault);
            }
        }
        throw new BadInputException(path + " changed while it was being read. Run again once it is complete.");
    }

    private static String unquoted(S3Attributes version) {
        return String.valueOf(version.etag()).replace("\"", "");
    }

    private Found get(S3Path path, @Nullable String etag, long offset, int length) {
        GetObjectRequest request = GetObjectRequest.builder()
                .bucket(path.bucket())
                .key(path.key())
                .ifMatch(etag)
                .range("bytes=" + offset + "-" + (offset + length - 1))
                .build();
        return client.getObject(request, (response, body) -> receive(response, body, offset, length));
    }

    /** The SDK repeats the request when this throws a {@link RetryableException}. */
    private static Found receive(GetObjectResponse response, InputStream body, long offset, int length) {
        String range = response.contentRange();
        if (range == null ? offset > 0 : !range.startsWith("bytes " + offset + "-")) {
            throw SdkClientException.create("the server does not give ranges of bytes");
        }
        long size = range == null ? response.contentLength() : Long.parseLong(range.substring(range.indexOf('/') + 1));
        byte[] bytes = new byte[(int) Math.min(length, size - offset)];
        try {
            if (body.readNBytes(bytes, 0, bytes.length) < bytes.length) {
                throw new IOException("the connection was closed early");
            }
        } catch (IOException fault) {
            throw RetryableException.create("the download broke off", fault);
        }
        return new Found(S3Attributes.ofObject(size, response.lastModified(), response.eTag()), bytes);
    }

    List<Path> list(S3Path folder) throws IOException {
        List<Path> entries = new ArrayList<>();
        int start = folder.keyPrefix().length();
        try {
            for (ListObjectsV2Response page :
                    client.listObjectsV2Paginator(listing(folder).build())) {
                page.commonPrefixes()
                        .forEach(below -> entries.add(folder.child(
                                below.prefix().substring(start, below.prefix().length() - 1), S3Attributes.FOLDER)));
                for (S3Object object : page.contents()) {
                    // Consoles mark a folder with an empty object of its name.
                    if (object.key().length() > start) {
                        entries.add(folder.child(
                                object.key().substring(start),
                                S3Attributes.ofObject(object.size(), object.lastModified(), object.eTag())));
                    }
                }
            }
        } catch (SdkException fault) {
            throw translate(folder, fault);
        }
        return entries;
    }

    private static ListObjectsV2Request.Builder listing(S3Path folder) {
        return ListObjectsV2Request.builder()
                .bucket(folder.bucket())
                .prefix(folder.keyPrefix())
                .delimiter("/");
    }

    /** Returns the fault of a single key, and throws any other. */
    private IOException translate(S3Path path, SdkException fault) {
        String cannot = path + " cannot be read: ";
        if (!(fault instanceof S3Exception refusal)) {
            Throwable root = fault;
            while (root.getCause() != null) {
                root = root.getCause();
            }
            throw outage(cannot + "the request to the object storage failed ("
                    + root.getClass().getSimpleName() + ": " + root.getMessage()
                    + "). Check the network and AWS_ENDPOINT_URL.");
        }
        int status = refusal.statusCode();
        String code = Objects.requireNonNullElse(refusal.awsErrorDetails().errorCode(), "HTTP " + status);
        if (code.equals("NoSuchBucket") || code.equals("InvalidBucketName")) {
            throw new BadInputException(cannot + "there is no such bucket. Check its name and AWS_ENDPOINT_URL.");
        }
        if (BAD_CREDENTIALS.contains(code)) {
            throw new BadInputException(cannot + "the server does not accept the credentials (" + code
                    + "). Check AWS_ACCESS_KEY_ID, AWS_SECRET_ACCESS_KEY and AWS_SESSION_TOKEN, or AWS_PROFILE.");
        }
        if (WRONG_REGION.contains(code)) {
            throw new BadInputException(cannot + "the bucket is in another region (" + code + "). Set AWS_REGION.");
        }
        if (code.equals("NoSuchKey")) {
            return new NoSuchFileException(path.toString());
        }
        if (code.equals("AccessDenied") && anonymous) {
            lacksCredentials = true;
            return new IOException("it is not public, and no credentials were found. Set AWS_ACCESS_KEY_ID and"
                    + " AWS_SECRET_ACCESS_KEY, or AWS_PROFILE");
        }
        if (code.equals("AccessDenied")) {
            return new AccessDeniedException(path.toString());
        }
        if (status >= 500 || status == 429) {
            throw outage(cannot + "the object storage keeps failing (" + code + "). Try again later.");
        }
        throw new BadInputException(cannot + "the server refuses it (" + code + ").");
    }

    private static UncheckedIOException outage(String message) {
        return new UncheckedIOException(message, new IOException(message));
    }
}
