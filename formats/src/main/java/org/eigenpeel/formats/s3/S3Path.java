package org.eigenpeel.formats.s3;

import java.io.IOException;
import java.lang.ref.SoftReference;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.ProviderMismatchException;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A key or a prefix, split at its slashes. An instance keeps the version of the object that it first finds, and all
 * reads through it are of that version or fail.
 */
final class S3Path implements Path {
    private final S3FileSystem system;

    /** Null for a relative path. */
    private final @Nullable String bucket;

    private final List<String> names;

    /** Written with a last slash, which tells the prefix from an object of the same name. */
    private final boolean prefix;

    private @Nullable S3Attributes attributes;
    private volatile SoftReference<byte[]> head = new SoftReference<>(null);

    S3Path(S3FileSystem system, @Nullable String bucket, List<String> names, boolean prefix) {
        this.system = system;
        this.bucket = bucket;
        this.names = List.copyOf(names);
        this.prefix = prefix && !names.isEmpty();
    }

    static S3Path of(Path path) {
        if (path instanceof S3Path ours) {
            return ours;
        }
        throw new ProviderMismatchException(path + " is not in object storage");
    }

    String bucket() {
        return Objects.requireNonNull(bucket, "a relative path has no bucket");
    }

    String key() {
        return String.join("/", names);
    }

    /** What the keys under this folder start with. */
    String keyPrefix() {
        return names.isEmpty() ? "" : key() + "/";
    }

    boolean mayBeObject() {
        return !prefix && !names.isEmpty();
    }

    /** A server or a proxy may resolve these, and so reach a key outside a data root. */
    boolean hasDots() {
        return names.contains("..") || names.contains(".");
    }

    S3Path child(String name, S3Attributes listed) {
        S3Path child = resolve(relative(List.of(name), listed.isDirectory()));
        child.attributes = listed;
        return child;
    }

    synchronized S3Attributes attributes() throws IOException {
        if (attributes == null) {
            S3Requests.Found found = system.requests().find(this);
            attributes = found.attributes();
            head = new SoftReference<>(found.head());
        }
        return attributes;
    }

    /** The first bytes of the object, which formats read several times over; empty if they are not at hand. */
    byte[] head() {
        return Objects.requireNonNullElse(head.get(), new byte[0]);
    }

    /** Exactly {@code length} bytes of this path's version of the object. */
    byte[] read(long offset, int length) throws IOException {
        byte[] bytes = system.requests().read(this, attributes(), offset, length);
        if (offset == 0 && length <= S3Requests.SMALLEST_READ) {
            head = new SoftReference<>(bytes);
        }
        return bytes;
    }

    private S3Path relative(List<String> part, boolean asPrefix) {
        return new S3Path(system, null, part, asPrefix);
    }

    @Override
    public FileSystem getFileSystem() {
        return system;
    }

    @Override
    public boolean isAbsolute() {
        return bucket != null;
    }

    @Override
    public @Nullable Path getRoot() {
        return bucket == null ? null : new S3Path(system, bucket, List.of(), true);
    }

    @Override
    public @Nullable Path getFileName() {
        return names.isEmpty() ? null : getName(names.size() - 1);
    }

    @Override
    public @Nullable Path getParent() {
        return names.size() < 2
                ? (names.isEmpty() ? null : getRoot())
                : new S3Path(system, bucket, names.subList(0, names.size() - 1), true);
    }

    @Override
    public int getNameCount() {
        return names.size();
    }

    @Override
    public Path getName(int index) {
        return subpath(index, index + 1);
    }

    @Override
    public Path subpath(int from, int to) {
        return relative(names.subList(from, to), false);
    }

    @Override
    public boolean startsWith(Path other) {
        return other instanceof S3Path start
                && Objects.equals(bucket, start.bucket)
                && Collections.indexOfSubList(names, start.names) == 0;
    }

    @Override
    public boolean endsWith(Path other) {
        return (other instanceof S3Path end && !end.isAbsolute() && end.names.size() <= names.size())
                ? Collections.lastIndexOfSubList(names, end.names) == names.size() - end.names.size()
                : equals(other);
    }

    @Override
    public Path normalize() {
        List<String> plain = new ArrayList<>();
        for (String name : names) {
            if (name.equals("..")
                    && !plain.isEmpty()
                    && !plain.get(plain.size() - 1).equals("..")) {
                plain.remove(plain.size() - 1);
            } else if (!name.equals(".")) {
                plain.add(name);
            }
        }
        return plain.equals(names) ? this : new S3Path(system, bucket, plain, prefix);
    }

    @Override
    public S3Path resolve(Path other) {
        S3Path rest = of(other);
        List<String> all = new ArrayList<>(names);
        all.addAll(rest.names);
        return rest.isAbsolute() ? rest : new S3Path(system, bucket, all, rest.names.isEmpty() ? prefix : rest.prefix);
    }

    @Override
    public Path relativize(Path other) {
        S3Path below = of(other);
        if (!below.startsWith(this)) {
            throw new IllegalArgumentException(other + " is not under " + this);
        }
        return relative(below.names.subList(names.size(), below.names.size()), false);
    }

    @Override
    public URI toUri() {
        try {
            return new URI("s3", bucket, "/" + key(), null, null);
        } catch (URISyntaxException fault) {
            throw new IllegalStateException(fault);
        }
    }

    @Override
    public Path toAbsolutePath() {
        return this;
    }

    @Override
    public Path toRealPath(LinkOption... options) throws IOException {
        attributes();
        return this;
    }

    @Override
    public WatchKey register(WatchService watcher, WatchEvent.Kind<?>[] events, WatchEvent.Modifier... modifiers) {
        throw new UnsupportedOperationException();
    }

    @Override
    public int compareTo(Path other) {
        return toString().compareTo(other.toString());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof S3Path path && Objects.equals(bucket, path.bucket) && names.equals(path.names);
    }

    @Override
    public int hashCode() {
        return Objects.hash(bucket, names);
    }

    @Override
    public String toString() {
        return (bucket == null ? "" : S3FileSystem.SCHEME + bucket + "/") + (prefix ? keyPrefix() : key());
    }
}
