package org.eigenpeel;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.eigenpeel.client.ClusterClient;
import org.jspecify.annotations.Nullable;

/** Fits on a cluster, through its HTTP API. Whoever awaits a job follows it. */
final class ClusterBackend implements Backend {
    private final ClusterClient client;

    ClusterBackend(List<URI> urls, @Nullable String token, @Nullable Path caCertificate) {
        client = new ClusterClient(urls, token, caCertificate);
    }

    @Override
    public Fit start(Data data, Settings settings, Listener listener) {
        String id = data.names().isEmpty()
                ? submitFromMemory(data, settings)
                : client.submit(settings.job(data.names(), data.options()));
        return attach(id, listener);
    }

    /** A cluster takes files, so the rows go through a temporary one as they are, and the nodes apply the options. */
    private String submitFromMemory(Data data, Settings settings) {
        try {
            Path file = Files.createTempFile("eigenpeel-", ".npy");
            try {
                data.writeRaw(file);
                return client.submit(settings.job(List.of(file.toString()), data.options()));
            } finally {
                Files.deleteIfExists(file);
            }
        } catch (IOException fault) {
            throw new UncheckedIOException("cannot write the rows to a temporary file: " + fault.getMessage(), fault);
        }
    }

    @Override
    public Fit attach(String id, Listener listener) {
        return new ClusterFit(client, id, listener);
    }

    @Override
    public List<String> explain(Data data, Settings settings) {
        throw new UnsupportedOperationException("a cluster plans a job when it starts; use Eigenpeel.local");
    }

    @Override
    public void close() {
        client.close();
    }

    private record ClusterFit(ClusterClient client, String id, Listener listener) implements Fit {
        @Override
        public Model await() {
            return InputException.from(() -> new Model(client.await(id, new Relay(listener))));
        }

        @Override
        public void cancel() {
            client.cancel(id);
        }

        @Override
        public void endStream() {
            throw new UnsupportedOperationException("a cluster reads files, which end by themselves");
        }
    }
}
