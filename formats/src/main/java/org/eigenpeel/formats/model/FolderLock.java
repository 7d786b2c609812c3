package org.eigenpeel.formats.model;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLockInterruptionException;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;

/** Lets one writer at a time, of all processes, into a model folder. The system frees it if the process dies. */
final class FolderLock implements AutoCloseable {
    static final String NAME = ".eigenpeel-lock";

    /** A file lock belongs to the whole process, so it does not keep its threads apart. */
    private static final Semaphore THIS_PROCESS = new Semaphore(1);

    private final Path file;
    private final List<FileChannel> channels = new ArrayList<>();
    private boolean held;
    private boolean closed;

    private FolderLock(Path folder) {
        file = folder.resolve(NAME);
    }

    /** Waits for the lock. */
    static FolderLock take(Path folder) throws IOException {
        try {
            THIS_PROCESS.acquire();
        } catch (InterruptedException interrupt) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted");
        }
        FolderLock lock = new FolderLock(folder);
        try {
            while (!lock.held) {
                lock.closeChannels();
                lock.held = lock.lockFile();
            }
            return lock;
        } finally {
            if (!lock.held) {
                lock.close();
            }
        }
    }

    /** False if the file that was locked has meanwhile been deleted by its last holder. */
    private boolean lockFile() throws IOException {
        FileChannel first = open();
        try {
            first.lock();
        } catch (FileLockInterruptionException interrupt) {
            throw interrupt;
        } catch (IOException unsupported) {
            // Some network file systems have no locks, which is no reason to lose the result.
            return true;
        }
        try {
            // The JVM refuses a second lock exactly when the name still stands for the same file. This channel stays
            // open, since closing any channel to a file frees its lock.
            open().tryLock();
            return false;
        } catch (OverlappingFileLockException sameFile) {
            return true;
        }
    }

    private FileChannel open() throws IOException {
        FileChannel channel = FileChannel.open(file, CREATE, WRITE);
        channels.add(channel);
        return channel;
    }

    private void closeChannels() throws IOException {
        while (!channels.isEmpty()) {
            channels.remove(0).close();
        }
    }

    @Override
    public synchronized void close() {
        if (closed) {
            return;
        }
        closed = true;
        try {
            try {
                if (held) {
                    Files.deleteIfExists(file);
                }
            } finally {
                closeChannels();
            }
        } catch (IOException leftBehind) {
            // The next writer locks the same file.
        } finally {
            THIS_PROCESS.release();
        }
    }
}
