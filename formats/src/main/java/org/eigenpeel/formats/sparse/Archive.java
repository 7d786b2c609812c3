package org.eigenpeel.formats.sparse;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.Source;
import org.eigenpeel.formats.source.SpoolingSource;
import org.eigenpeel.formats.source.Zip;
import org.eigenpeel.solver.BadInputException;

/** The .npy arrays in a zip file. It holds no descriptor between reads. */
final class Archive {
    private static final String SUFFIX = ".npy";

    private final String name;
    private final Path file;
    private final Map<String, ZipEntry> entries = new LinkedHashMap<>();

    Archive(Source source) throws IOException {
        name = source.name();
        file = source.seekableFile();
        try (Zip zip = Zip.open(file)) {
            for (ZipEntry entry : zip.entries()) {
                String member = entry.getName();
                if (member.endsWith(SUFFIX)) {
                    entries.put(member.substring(0, member.length() - SUFFIX.length()), entry);
                }
            }
        } catch (ZipException | IllegalArgumentException e) {
            throw new BadInputException(
                    name + " is a truncated or damaged zip archive (" + e.getMessage() + "). Copy or export it again.",
                    e);
        }
    }

    String name() {
        return name;
    }

    List<String> names() {
        return List.copyOf(entries.keySet());
    }

    Member member(String array) throws IOException {
        ZipEntry entry = entries.get(array);
        if (entry == null) {
            throw Faults.damaged(name, "it has no array '" + array + "'");
        }
        return new Member(name + "[" + array + "]", entry);
    }

    /** One array's bytes. */
    final class Member extends SpoolingSource {
        private final String memberName;
        private final ZipEntry entry;
        private final long size;

        private Member(String memberName, ZipEntry entry) throws IOException {
            this.memberName = memberName;
            this.entry = entry;
            // A damaged directory may claim any size, but deflate cannot exceed this ratio.
            size = Math.max(1, Math.min(entry.getSize(), 1032 * Files.size(file)));
        }

        @Override
        public String name() {
            return memberName;
        }

        @Override
        protected long originSize() {
            return size;
        }

        @Override
        protected InputStream openOrigin() throws IOException {
            Zip zip = Zip.open(file);
            try {
                InputStream in = zip.read(entry);
                if (in == null) {
                    throw new ZipException("the archive has changed");
                }
                return checked(zip, new BufferedInputStream(in, 1 << 16));
            } catch (IOException e) {
                zip.close();
                throw e;
            }
        }

        /** The JDK does not compare the checksum itself. */
        private InputStream checked(Zip zip, InputStream bytes) {
            return new CheckedInputStream(bytes, new CRC32()) {
                @Override
                public int read() throws IOException {
                    return verified(super.read());
                }

                @Override
                public int read(byte[] into, int offset, int length) throws IOException {
                    return verified(super.read(into, offset, length));
                }

                private int verified(int result) throws ZipException {
                    if (result < 0 && getChecksum().getValue() != entry.getCrc()) {
                        throw new ZipException("it is damaged (the checksum does not match)");
                    }
                    return result;
                }

                @Override
                public void close() throws IOException {
                    zip.close();
                }
            };
        }
    }
}
