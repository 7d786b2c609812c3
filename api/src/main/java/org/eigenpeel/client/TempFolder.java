package org.eigenpeel.client;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.FileUtils;

/** A flat folder of temporary files that goes when it is closed, or when the JVM stops. */
final class TempFolder implements AutoCloseable {
    private final Path folder = Files.createTempDirectory("eigenpeel-");
    private final Thread onExit = new Thread(this::delete);

    TempFolder() throws IOException {
        Runtime.getRuntime().addShutdownHook(onExit);
    }

    Path path() {
        return folder;
    }

    private void delete() {
        FileUtils.deleteQuietly(folder.toFile());
    }

    @Override
    public void close() {
        delete();
        try {
            Runtime.getRuntime().removeShutdownHook(onExit);
        } catch (IllegalStateException stopping) {
            // The hook is running, and finds nothing left.
        }
    }
}
