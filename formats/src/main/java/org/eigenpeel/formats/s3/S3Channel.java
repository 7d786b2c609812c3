package org.eigenpeel.formats.s3;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;

/**
 * Reads an object in ranges. While reading goes straight on, a range is half as long as what has been read so far: long
 * runs need few requests, and little is fetched beyond the end of a node's share.
 */
final class S3Channel extends FileChannel {
    private static final long LARGEST_READ =
            Math.min(16 << 20, Runtime.getRuntime().maxMemory() / 64);

    private final S3Path object;
    private final long size;
    private long position;

    /** Replaced whole, so that threads may read at different places at once. */
    private volatile Range range;

    /** The bytes from {@code start} on, at the end of a run of adjacent ranges that began at {@code runStart}. */
    private record Range(long runStart, long start, byte[] bytes) {
        long end() {
            return start + bytes.length;
        }
    }

    S3Channel(S3Path object, long size) {
        this.object = object;
        this.size = size;
        range = new Range(0, 0, object.head());
    }

    @Override
    public int read(ByteBuffer into, long from) throws IOException {
        if (!isOpen()) {
            throw new ClosedChannelException();
        }
        if (from < 0) {
            throw new IllegalArgumentException("negative position");
        }
        long at = from;
        Range held = range;
        while (into.hasRemaining() && at < size) {
            if (at < held.start() || at >= held.end()) {
                long runStart = at == held.end() ? held.runStart() : at;
                long wanted = Math.max(Math.max(into.remaining(), S3Requests.SMALLEST_READ), (at - runStart) / 2);
                held = new Range(runStart, at, object.read(at, (int)
                        Math.min(Math.min(wanted, LARGEST_READ), size - at)));
                range = held;
            }
            int count = (int) Math.min(into.remaining(), held.end() - at);
            into.put(held.bytes(), (int) (at - held.start()), count);
            at += count;
        }
        return from >= size && into.hasRemaining() ? -1 : (int) (at - from);
    }

    @Override
    public synchronized int read(ByteBuffer into) throws IOException {
        int count = read(into, position);
        position += Math.max(0, count);
        return count;
    }

    @Override
    public synchronized long read(ByteBuffer[] into, int offset, int length) throws IOException {
        long start = position;
        for (int i = offset; i < offset + length; i++) {
            if (read(into[i]) < 0 && position == start) {
                return -1;
            }
        }
        return position - start;
    }

    @Override
    public long transferTo(long from, long count, WritableByteChannel target) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate((int) Math.min(count, S3Requests.SMALLEST_READ));
        return read(bytes, from) < 0 ? 0 : target.write(bytes.flip());
    }

    @Override
    public synchronized long position() {
        return position;
    }

    @Override
    public synchronized FileChannel position(long to) {
        position = to;
        return this;
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    protected void implCloseChannel() {
        range = new Range(0, 0, new byte[0]);
    }

    @Override
    public MappedByteBuffer map(MapMode mode, long from, long count) {
        throw new UnsupportedOperationException("an object cannot be mapped");
    }

    @Override
    public FileLock lock(long from, long count, boolean shared) {
        throw new UnsupportedOperationException();
    }

    @Override
    public FileLock tryLock(long from, long count, boolean shared) {
        throw new UnsupportedOperationException();
    }

    @Override
    public void force(boolean metadata) {}

    @Override
    public int write(ByteBuffer bytes) {
        throw new NonWritableChannelException();
    }

    @Override
    public long write(ByteBuffer[] bytes, int offset, int length) {
        throw new NonWritableChannelException();
    }

    @Override
    public int write(ByteBuffer bytes, long at) {
        throw new NonWritableChannelException();
    }

    @Override
    public long transferFrom(ReadableByteChannel source, long at, long count) {
        throw new NonWritableChannelException();
    }

    @Override
    public FileChannel truncate(long length) {
        throw new NonWritableChannelException();
    }
}
