package org.eigenpeel.formats.s3;

import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One version of an object, or a prefix that has objects under it.
 *
 * @param etag null for a prefix
 */
public record S3Attributes(
        long size, FileTime lastModifiedTime, @Nullable String etag) implements BasicFileAttributes {
    static final S3Attributes FOLDER = new S3Attributes(0, FileTime.fromMillis(0), null);

    /** A listing gives milliseconds and a download does not, so both are cut to seconds. */
    static S3Attributes ofObject(long size, Instant modified, String etag) {
        return new S3Attributes(size, FileTime.from(Instant.ofEpochSecond(modified.getEpochSecond())), etag);
    }

    @Override
    public FileTime lastAccessTime() {
        return lastModifiedTime;
    }

    @Override
    public FileTime creationTime() {
        return lastModifiedTime;
    }

    @Override
    public boolean isRegularFile() {
        return etag != null;
    }

    @Override
    public boolean isDirectory() {
        return etag == null;
    }

    @Override
    public boolean isSymbolicLink() {
        return false;
    }

    @Override
    public boolean isOther() {
        return false;
    }

    @Override
    public @Nullable Object fileKey() {
        return null;
    }
}
