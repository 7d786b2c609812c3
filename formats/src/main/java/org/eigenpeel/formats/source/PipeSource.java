package org.eigenpeel.formats.source;

import java.io.ByteArrayInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.file.AccessMode;
import java.nio.file.Path;
import java.util.Arrays;
import org.eigenpeel.solver.BadInputException;

/** Standard input or a named pipe, plain or compressed. What is read to find the format is kept and given again. */
final class PipeSource extends SpoolingSource {
    private final String name;
    private final InputStream rest;
    private byte[] seen = new byte[0];
    private boolean opened;

    PipeSource(String name, InputStream pipe, boolean ours) throws IOException {
        this.name = name;
        PushbackInputStream in = new PushbackInputStream(pipe, Compression.MAGIC_BYTES) {
            @Override
            public synchronized void close() throws IOException {
                if (ours) {
                    pipe.close();
                }
            }
        };
        byte[] start = in.readNBytes(Compression.MAGIC_BYTES);
        in.unread(start);
        Compression compression = Compression.of(start);
        rest = compression == null ? in : compression.unpack(in);
    }

    static PipeSource named(Path path) throws IOException {
        path.getFileSystem().provider().checkAccess(path, AccessMode.READ);
        // A channel's stream would try to seek.
        return new PipeSource(path.toString(), new FileInputStream(path.toFile()), true);
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public synchronized byte[] head(int count) throws IOException {
        if (!onePass()) {
            return super.head(count);
        }
        if (count > seen.length && !opened) {
            byte[] more = rest.readNBytes(count - seen.length);
            seen = ByteBuffer.allocate(seen.length + more.length)
                    .put(seen)
                    .put(more)
                    .array();
        }
        return Arrays.copyOf(seen, Math.min(count, seen.length));
    }

    @Override
    protected synchronized InputStream openOrigin() {
        if (opened) {
            throw new BadInputException(name + " is a pipe and can be read only once. Save it to a file first.");
        }
        opened = true;
        return new SequenceInputStream(new ByteArrayInputStream(seen), rest);
    }

    @Override
    protected long originSize() {
        return 0;
    }

    @Override
    public boolean onePass() {
        return plainFile() == null;
    }

    @Override
    public void close() {
        super.close();
        try {
            rest.close();
        } catch (IOException e) {
            throw Faults.unreadable(name, e);
        }
    }
}
