package org.eigenpeel.cli;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;

/** Passes connections on to a port on loopback. It counts the bytes that come back, and cuts connections on request. */
final class LossyProxy implements AutoCloseable {
    final AtomicLong received = new AtomicLong();
    final AtomicLong cuts = new AtomicLong();

    /** While {@link #cuts} is positive, a connection is cut each time that so many more bytes have come back. */
    volatile long cutEvery = 1;

    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();

    LossyProxy(int target) throws IOException {
        threads.submit(() -> {
            while (true) {
                Socket client = listener.accept();
                Socket server = new Socket(InetAddress.getLoopbackAddress(), target);
                threads.submit(() -> client.getInputStream().transferTo(server.getOutputStream()));
                threads.submit(() -> answer(server, client));
            }
        });
    }

    private boolean answer(Socket server, Socket client) throws IOException {
        try (server;
                client) {
            client.setTcpNoDelay(true);
            byte[] bytes = new byte[16 << 10];
            for (int count; (count = server.getInputStream().read(bytes)) >= 0; ) {
                long before = received.getAndAdd(count);
                if (before / cutEvery != (before + count) / cutEvery
                        && cuts.getAndUpdate(left -> Math.max(0, left - 1)) > 0) {
                    return false;
                }
                client.getOutputStream().write(bytes, 0, count);
            }
            return true;
        }
    }

    int port() {
        return listener.getLocalPort();
    }

    @Override
    public void close() throws IOException {
        listener.close();
        threads.shutdown();
    }
}
