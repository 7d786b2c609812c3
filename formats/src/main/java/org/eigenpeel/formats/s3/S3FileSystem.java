package org.eigenpeel.formats.s3;

import java.nio.file.FileStore;
import java.nio.file.FileSystem;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.nio.file.WatchService;
import java.nio.file.attribute.UserPrincipalLookupService;
import java.nio.file.spi.FileSystemProvider;
import java.util.List;
import java.util.Set;
import org.eigenpeel.solver.BadInputException;
import org.jspecify.annotations.Nullable;

/** All buckets, each of which is a root. It is not registered with the JVM, so a host application sees nothing of it. */
public final class S3FileSystem extends FileSystem {
    public static final String SCHEME = "s3://";

    private static final S3FileSystem SHARED = new S3FileSystem();

    private final S3Provider provider = new S3Provider(this);
    private @Nullable S3Requests requests;

    S3FileSystem() {}

    /** The path of {@code s3://BUCKET/KEY} or {@code s3://BUCKET/PREFIX/}. This makes no request. */
    public static Path path(String name) {
        return SHARED.getPath(name);
    }

    synchronized S3Requests requests() {
        if (requests == null || requests.lacksCredentials()) {
            requests = new S3Requests();
        }
        return requests;
    }

    @Override
    public Path getPath(String first, String... more) {
        String text = more.length == 0 ? first : first + "/" + String.join("/", more);
        boolean absolute = text.startsWith(SCHEME);
        List<String> names =
                List.of(text.substring(absolute ? SCHEME.length() : 0).split("/", -1));
        String bucket = absolute ? names.get(0) : null;
        if (bucket != null && !bucket.matches("[A-Za-z0-9][A-Za-z0-9._-]*")) {
            // The name is not repeated, since s3://KEY:SECRET@BUCKET is one way to get here.
            throw new BadInputException("An s3:// input must be s3://BUCKET/KEY, with only letters, digits, '.', '_'"
                    + " and '-' in BUCKET. Credentials and the endpoint go in the AWS_* variables.");
        }
        names = names.subList(absolute ? 1 : 0, names.size());
        boolean prefix = !names.isEmpty() && names.get(names.size() - 1).isEmpty();
        return new S3Path(this, bucket, names.subList(0, names.size() - (prefix ? 1 : 0)), prefix);
    }

    @Override
    public FileSystemProvider provider() {
        return provider;
    }

    @Override
    public void close() {
        throw new UnsupportedOperationException();
    }

    @Override
    public boolean isOpen() {
        return true;
    }

    @Override
    public boolean isReadOnly() {
        return true;
    }

    @Override
    public String getSeparator() {
        return "/";
    }

    @Override
    public Iterable<Path> getRootDirectories() {
        return List.of();
    }

    @Override
    public Iterable<FileStore> getFileStores() {
        return List.of();
    }

    @Override
    public Set<String> supportedFileAttributeViews() {
        return Set.of("basic");
    }

    @Override
    public PathMatcher getPathMatcher(String pattern) {
        throw new UnsupportedOperationException();
    }

    @Override
    public UserPrincipalLookupService getUserPrincipalLookupService() {
        throw new UnsupportedOperationException();
    }

    @Override
    public WatchService newWatchService() {
        throw new UnsupportedOperationException();
    }
}
