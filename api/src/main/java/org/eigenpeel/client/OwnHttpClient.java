package org.eigenpeel.client;

import java.net.http.HttpClient;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** An HTTP client whose threads and sockets end when it is closed, which before Java 21 they do not. */
final class OwnHttpClient implements AutoCloseable {
    private final ThreadGroup threads = new ThreadGroup("eigenpeel-http");
    private final ExecutorService pool = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(threads, task, "eigenpeel-http");
        thread.setDaemon(true);
        return thread;
    });
    private final HttpClient client;

    OwnHttpClient(HttpClient.Builder builder) {
        // The client's selector thread joins the group of the thread that builds it, and ends when it is interrupted.
        client = CompletableFuture.supplyAsync(builder.executor(pool)::build, pool)
                .join();
    }

    HttpClient client() {
        return client;
    }

    @Override
    public void close() {
        Thread[] all = new Thread[threads.activeCount() + 8];
        int count = threads.enumerate(all);
        threads.interrupt();
        pool.shutdown();
        boolean interrupted = Thread.interrupted();
        try {
            for (int i = 0; i < count; i++) {
                all[i].join(2000);
            }
        } catch (InterruptedException e) {
            interrupted = true;
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
