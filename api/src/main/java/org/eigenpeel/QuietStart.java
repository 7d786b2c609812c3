package org.eigenpeel;

import java.util.ServiceLoader;
import org.slf4j.LoggerFactory;
import org.slf4j.spi.SLF4JServiceProvider;

/** Keeps the libraries from printing as they start. Whatever the caller has set stands. */
final class QuietStart {
    private static final String VERBOSITY = "slf4j.internal.verbosity";

    private QuietStart() {}

    static void arrange() {
        System.getProperties().putIfAbsent("org.nd4j.log.initialization", "false");
        // ND4J's advice to use another of its builds is for those who run its own operations.
        System.getProperties().putIfAbsent("org.nd4j.avx.ignore", "true");
        if (System.getProperty(VERBOSITY) == null
                && ServiceLoader.load(SLF4JServiceProvider.class).stream()
                        .findAny()
                        .isEmpty()) {
            // SLF4J would warn that there is no backend, which a program that wants no logs does not need.
            System.setProperty(VERBOSITY, "ERROR");
            LoggerFactory.getILoggerFactory();
            System.clearProperty(VERBOSITY);
        }
    }
}
