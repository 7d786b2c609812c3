package org.eigenpeel.formats.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.XZInputStream;

/** The layers that are taken off any input. All the members, frames or streams in a file are read. */
public enum Compression {
    GZIP(".gz", 1200),
    ZSTD(".zst", 40_000),
    XZ(".xz", 8000),
    BZIP2(".bz2", 2_000_000);

    static final int MAGIC_BYTES = 10;

    private final String suffix;
    private final long highestRatio;

    Compression(String suffix, long highestRatio) {
        this.suffix = suffix;
        this.highestRatio = highestRatio;
    }

    /** Null when these first bytes are not those of a compressed file. */
    static @Nullable Compression of(byte[] head) {
        String magic = new String(head, ISO_8859_1);
        if (magic.startsWith("\37\u008B")) {
            return GZIP;
        }
        // Parallel zstd starts with a frame that is to be skipped.
        if (magic.startsWith("(\u00B5/\u00FD") || magic.startsWith("P*M\30")) {
            return ZSTD;
        }
        if (magic.startsWith("\u00FD7zXZ\0")) {
            return XZ;
        }
        boolean blockOrEnd = magic.startsWith("1AY&SY", 4) || magic.startsWith("\27rE8P\u0090", 4);
        return magic.startsWith("BZh") && blockOrEnd ? BZIP2 : null;
    }

    /** A file's name without a compressed file's ending. */
    public static String plainName(String name) {
        for (Compression compression : values()) {
            int end = name.length() - compression.suffix.length();
            if (name.regionMatches(true, end, compression.suffix, 0, compression.suffix.length())) {
                return name.substring(0, end);
            }
        }
        return name;
    }

    /** The file of this name beside another, plain or compressed; null when there is none. */
    public static @Nullable Path sibling(Path file, String name) {
        return Stream.concat(Stream.of(""), Stream.of(values()).map(compression -> compression.suffix))
                .map(suffix -> file.resolveSibling(name + suffix))
                .filter(Files::isRegularFile)
                .findFirst()
                .orElse(null);
    }

    long highestRatio() {
        return highestRatio;
    }

    /** Closes {@code packed} if it fails. */
    InputStream unpack(InputStream packed) throws IOException {
        try {
            return this == GZIP ? new GzipStream(packed) : Libraries.unpack(this, packed);
        } catch (IOException e) {
            packed.close();
            throw e;
        }
    }

    /** A class of its own, so that plain and gzipped inputs load none of the libraries. */
    private static final class Libraries {
        static InputStream unpack(Compression compression, InputStream packed) throws IOException {
            InputStream in = new BufferedInputStream(packed, 1 << 17) {
                @Override
                public synchronized int available() {
                    // A pipe's stream may try to seek for the answer.
                    return 0;
                }
            };
            int kibibytes =
                    (int) Math.min(Integer.MAX_VALUE, Runtime.getRuntime().maxMemory() / 1024 * 2 / 3);
            return switch (compression) {
                case ZSTD -> new ZstdStream(packed);
                case XZ -> new XZInputStream(in, kibibytes);
                default -> new BZip2CompressorInputStream(in, true);
            };
        }
    }
}
