package org.eigenpeel.formats.source;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/** Reads at a position, which any number of threads may do on one channel. */
public final class FileBytes {
    /** The JDK copies each read through a native buffer of the same size, which should stay in cache. */
    private static final int MOST_AT_ONCE = 1 << 18;

    private FileBytes() {}

    public static void read(FileChannel file, long position, byte[] into, int offset, int length) throws IOException {
        for (int done = 0; done < length; ) {
            int count;
            try {
                count = file.read(
                        ByteBuffer.wrap(into, offset + done, Math.min(MOST_AT_ONCE, length - done)), position + done);
            } catch (IOException e) {
                throw new ReadFailure(e);
            }
            if (count < 0) {
                throw new EOFException();
            }
            done += count;
        }
    }

    /** A length that the file cannot hold is refused before it is allocated. */
    public static byte[] read(FileChannel file, long position, int length) throws IOException {
        if (position < 0 || length < 0 || length > file.size() - position) {
            throw new EOFException();
        }
        byte[] bytes = new byte[length];
        read(file, position, bytes, 0, length);
        return bytes;
    }

    /** A fault of the disk or the network, and not of the file's content. */
    static final class ReadFailure extends IOException {
        private static final long serialVersionUID = 1L;

        ReadFailure(IOException cause) {
            super(cause.getMessage(), cause);
        }
    }
}
