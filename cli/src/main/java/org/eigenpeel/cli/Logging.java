package org.eigenpeel.cli;

import ch.qos.logback.classic.AsyncAppender;
import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.encoder.PatternLayoutEncoder;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.ConsoleAppender;
import java.nio.charset.StandardCharsets;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A node logs to standard error; every other command keeps the libraries silent, and never loads Logback. */
final class Logging {
    private Logging() {}

    /** Must run before anything asks for a logger. A Logback file named by the user is left in charge. */
    static void configure(boolean node) {
        if (System.getProperty("logback.configurationFile") != null) {
            return;
        }
        if (node || Boolean.getBoolean("eigenpeel.debug")) {
            ToStandardError.install();
        } else {
            System.setProperty("slf4j.provider", "org.slf4j.helpers.NOP_FallbackServiceProvider");
            System.setProperty("slf4j.internal.verbosity", "WARN");
        }
    }

    /** A class of its own, so that verifying the outer one loads nothing of Logback. */
    private static final class ToStandardError {
        static void install() {
            LoggerContext context = (LoggerContext) LoggerFactory.getILoggerFactory();
            context.reset();

            PatternLayoutEncoder encoder = new PatternLayoutEncoder();
            encoder.setContext(context);
            encoder.setCharset(StandardCharsets.UTF_8);
            encoder.setPattern("%d{yyyy-MM-dd'T'HH:mm:ss.SSSXXX} %-5level %logger{0} %msg%n");
            encoder.start();

            ConsoleAppender<ILoggingEvent> console = new ConsoleAppender<>();
            console.setContext(context);
            console.setTarget("System.err");
            console.setEncoder(encoder);
            console.start();

            // A slow reader of the log must not hold up an actor.
            AsyncAppender queue = new AsyncAppender();
            queue.setContext(context);
            queue.setQueueSize(8192);
            queue.setNeverBlock(true);
            queue.addAppender(console);
            queue.start();

            context.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(queue);
            context.getLogger(Logger.ROOT_LOGGER_NAME).setLevel(Level.WARN);
            context.getLogger("org.eigenpeel").setLevel(Level.INFO);
            context.getLogger("org.apache.pekko.cluster").setLevel(Level.INFO);
            Runtime.getRuntime().addShutdownHook(new Thread(() -> bypass(context, queue, console), "log-flush"));
        }

        /** The node goes on logging while it leaves the cluster, and the JVM would end with those lines still queued. */
        private static void bypass(LoggerContext context, AsyncAppender queue, ConsoleAppender<ILoggingEvent> console) {
            context.getLogger(Logger.ROOT_LOGGER_NAME).detachAppender(queue);
            context.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(console);
            queue.stop();
            // Stopping the queue stops what it feeds.
            console.start();
        }
    }
}
