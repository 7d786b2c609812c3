package org.eigenpeel.server.http;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.DispatcherSelector;
import org.apache.pekko.http.javadsl.model.ContentType;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpEntities;
import org.apache.pekko.http.javadsl.model.HttpEntity;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.stream.ActorAttributes;
import org.apache.pekko.stream.javadsl.FileIO;
import org.apache.pekko.stream.javadsl.Sink;
import org.apache.pekko.util.ByteString;
import org.eigenpeel.formats.model.ModelFolder;
import org.eigenpeel.protocol.http.Limits;
import org.eigenpeel.protocol.http.Refusal;
import org.eigenpeel.server.queue.QueueSettings;
import org.eigenpeel.server.store.Store;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Files on their way into the store and out of it. The disk is touched only on the dispatcher for blocking work. */
final class Transfers {
    private static final String REPORT = "report.html";
    private static final String OWN_THREAD = "pekko.actor.default-blocking-io-dispatcher";

    private final ActorSystem<?> system;
    private final Executor blocking;
    private final Store store;
    private final QueueSettings settings;

    record Uploaded(String name, long bytes) {}

    private interface Work<T> {
        T run() throws IOException;
    }

    Transfers(ActorSystem<?> system, QueueSettings settings) {
        this.system = system;
        this.settings = settings;
        store = settings.store();
        blocking = system.dispatchers().lookup(DispatcherSelector.fromConfig(OWN_THREAD));
    }

    CompletionStage<Limits> limits() {
        return onDisk(() ->
                new Limits(settings.maxUploadBytes(), Limits.REQUEST_BYTES, settings.maxQueued(), store.freeBytes()));
    }

    /** Receives a file, which has its name only once it is whole and {@code stillWanted} has not failed. */
    CompletionStage<Uploaded> upload(
            String id, String name, HttpEntity entity, Supplier<CompletionStage<?>> stillWanted) {
        Path target = store.upload(id, name);
        return stillWanted
                .get()
                .thenCompose(wanted -> limits())
                .thenCompose(limits -> {
                    limits.checkUpload(name, entity.getContentLengthOption().orElse(0));
                    return onDisk(() -> new Incoming(store.draft(), name, limits));
                })
                .thenCompose(incoming -> entity.withoutSizeLimit()
                        .getDataBytes()
                        .runWith(
                                Sink.<ByteString>foreach(incoming::write)
                                        .withAttributes(ActorAttributes.dispatcher(OWN_THREAD)),
                                system)
                        .thenCompose(received -> onDisk(incoming::finish))
                        .thenCompose(bytes -> stillWanted
                                .get()
                                .thenCompose(wanted -> onDisk(() -> {
                                    store.keepUpload(incoming.draft, target);
                                    return new Uploaded(name, bytes);
                                })))
                        .whenCompleteAsync((uploaded, fault) -> incoming.discard(), blocking));
    }

    /** One file of a job that is done. */
    CompletionStage<HttpResponse> result(String id, String name) {
        if (name.equals(REPORT)) {
            return onDisk(() -> Responses.report(settings.report().apply(ModelFolder.read(store.result(id)))));
        }
        if (!ModelFolder.REQUIRED.contains(name)) {
            throw new Refusal(
                    Refusal.NOT_FOUND,
                    "A result has no file '" + name + "', only " + String.join(", ", ModelFolder.REQUIRED) + ", "
                            + REPORT);
        }
        ContentType type = name.endsWith(".json")
                ? ContentTypes.APPLICATION_JSON
                : name.endsWith(".csv") ? ContentTypes.TEXT_CSV_UTF8 : ContentTypes.APPLICATION_OCTET_STREAM;
        return onDisk(() -> {
            try {
                Path file = store.result(id).resolve(name);
                return HttpResponse.create()
                        .withEntity(HttpEntities.create(type, Files.size(file), FileIO.fromPath(file, 1 << 16)));
            } catch (NoSuchFileException e) {
                throw new Refusal(
                        Refusal.UNAVAILABLE,
                        "This node cannot find " + name + " of job " + id
                                + " in its store; do all nodes share one --store?");
            }
        });
    }

    private <T> CompletionStage<T> onDisk(Work<T> work) {
        return CompletableFuture.supplyAsync(
                () -> {
                    try {
                        return work.run();
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                },
                blocking);
    }

    /** An upload under way. After a fault of the disk it still takes the rest, or the sender would never hear why. */
    private static final class Incoming {
        private static final Logger LOG = LoggerFactory.getLogger(Transfers.class);

        /** Syncing on the way keeps the last sync short enough for the sender to wait for. */
        private static final long SYNC_BYTES = 256L << 20;

        private final Path draft;
        private final String name;
        private final Limits limits;
        private final FileChannel file;
        private long bytes;
        private @Nullable IOException fault;

        Incoming(Path draft, String name, Limits limits) throws IOException {
            this.draft = draft;
            this.name = name;
            this.limits = limits;
            file = FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        }

        void write(ByteString chunk) {
            bytes += chunk.size();
            if (bytes > limits.maxUploadBytes()) {
                throw limits.tooLarge(name);
            }
            try {
                ByteBuffer buffer = chunk.asByteBuffer();
                while (fault == null && buffer.hasRemaining()) {
                    file.write(buffer);
                }
                if (fault == null && bytes % SYNC_BYTES < chunk.size()) {
                    file.force(false);
                }
            } catch (IOException e) {
                fault = e;
                discard();
            }
        }

        long finish() throws IOException {
            if (fault != null) {
                throw fault;
            }
            file.force(true);
            file.close();
            return bytes;
        }

        void discard() {
            try {
                file.close();
                Files.deleteIfExists(draft);
            } catch (IOException e) {
                LOG.warn("Could not delete {}: {}", draft, e.toString());
            }
        }
    }
}
