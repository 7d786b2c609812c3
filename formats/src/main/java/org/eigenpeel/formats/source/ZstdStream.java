package org.eigenpeel.formats.source;

import com.github.luben.zstd.ZstdDecompressCtx;
import com.github.luben.zstd.ZstdException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/** Unpacks every frame of a Zstandard stream. The library's own stream ends without a word when a later frame is cut short. */
final class ZstdStream extends BulkStream {
    private static final int BUFFER = 1 << 17;

    private final InputStream packed;
    private final ZstdDecompressCtx context = new ZstdDecompressCtx();
    private final byte[] bytes = new byte[BUFFER];
    private final ByteBuffer in = ByteBuffer.allocateDirect(BUFFER).limit(0);
    private final ByteBuffer out = ByteBuffer.allocateDirect(BUFFER).limit(0);
    private boolean betweenFrames;
    private boolean closed;

    ZstdStream(InputStream packed) {
        this.packed = packed;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        while (length > 0 && !out.hasRemaining()) {
            // After filling the output, the decoder may hold more of it.
            if (!in.hasRemaining() && (betweenFrames || out.limit() < BUFFER)) {
                int count = packed.read(bytes);
                if (count < 0 && betweenFrames) {
                    return -1;
                } else if (count < 0) {
                    throw new EOFException("its zstd data is truncated");
                }
                in.clear().put(bytes, 0, count).flip();
            }
            decompress();
        }
        int count = Math.min(length, out.remaining());
        out.get(into, offset, count);
        return count;
    }

    private synchronized void decompress() throws IOException {
        if (closed) {
            throw new IOException("it was closed");
        }
        try {
            betweenFrames = context.decompressDirectByteBufferStream(out.clear(), in);
        } catch (ZstdException e) {
            throw new IOException(
                    "its zstd data is damaged, or needs a window above 128 MB (" + e.getMessage() + ")", e);
        } finally {
            out.flip();
        }
    }

    @Override
    public void close() throws IOException {
        synchronized (this) {
            closed = true;
            context.close();
        }
        packed.close();
    }
}
