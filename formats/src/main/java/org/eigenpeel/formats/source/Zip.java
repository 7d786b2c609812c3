package org.eigenpeel.formats.source;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.jspecify.annotations.Nullable;

/** An open zip archive. The JDK's reader starts sooner, but takes only a local file. */
public interface Zip extends Closeable {
    static Zip open(Path file) throws IOException {
        return Locations.isRemote(file) ? Remote.open(file) : new Local(new ZipFile(file.toFile()));
    }

    List<? extends ZipEntry> entries();

    /** Null if there is no such entry. The checksum is not compared. */
    @Nullable
    InputStream read(ZipEntry entry) throws IOException;

    /** On disk. */
    record Local(ZipFile zip) implements Zip {
        @Override
        public List<? extends ZipEntry> entries() {
            return Collections.list(zip.entries());
        }

        @Override
        public @Nullable InputStream read(ZipEntry entry) throws IOException {
            return zip.getInputStream(entry);
        }

        @Override
        public void close() throws IOException {
            zip.close();
        }
    }

    /** In object storage. */
    record Remote(org.apache.commons.compress.archivers.zip.ZipFile zip) implements Zip {
        static Zip open(Path file) throws IOException {
            try {
                return new Remote(org.apache.commons.compress.archivers.zip.ZipFile.builder()
                        .setPath(file)
                        .setIgnoreLocalFileHeader(true)
                        .get());
            } catch (IOException fault) {
                throw fault.getCause() instanceof ZipException damage ? damage : fault;
            }
        }

        @Override
        public List<? extends ZipEntry> entries() {
            return Collections.list(zip.getEntries());
        }

        @Override
        public @Nullable InputStream read(ZipEntry entry) throws IOException {
            ZipArchiveEntry own = zip.getEntry(entry.getName());
            return own == null ? null : zip.getInputStream(own);
        }

        @Override
        public void close() throws IOException {
            zip.close();
        }
    }
}
