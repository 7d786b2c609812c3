package org.eigenpeel.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigParseOptions;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.util.Collections;
import java.util.Enumeration;
import java.util.regex.Pattern;
import org.apache.pekko.actor.BootstrapSetup;

/** How a local actor system is set up. Done Pekko's usual way, this takes a third of a short run. */
final class LocalSetup {
    private static final Pattern NETWORK_JAR =
            Pattern.compile("/pekko-(cluster|coordination|distributed|http|remote|stream)[^/]*\\.jar!");
    private static final String OVERRIDES = """
            pekko {
              daemonic = on
              jvm-exit-on-fatal-error = off
              jvm-shutdown-hooks = off
              loglevel = WARNING
              stdout-loglevel = OFF
              log-dead-letters = off
              log-dead-letters-during-shutdown = off
              library-extensions = []
              coordinated-shutdown.run-by-actor-system-terminate = off
              coordinated-shutdown.terminate-actor-system = off
            }
            """;

    private LocalSetup() {}

    static BootstrapSetup create() {
        ClassLoader loader = LocalSetup.class.getClassLoader();
        // The command's jars are known to match; a caller's may not.
        boolean checksVersions = !Boolean.getBoolean("eigenpeel.command");
        return BootstrapSetup.create(config(loader))
                .withClassloader(checksVersions ? loader : new WithoutChecks(loader));
    }

    // Only the libraries' defaults: a caller's application.conf is for the caller's own actor systems.
    private static Config config(ClassLoader loader) {
        ConfigParseOptions options = ConfigParseOptions.defaults().setClassLoader(loader);
        Config config = ConfigFactory.parseString(OVERRIDES);
        try {
            for (URL defaults : Collections.list(loader.getResources("reference.conf"))) {
                if (!NETWORK_JAR.matcher(defaults.toString()).find()) {
                    config = config.withFallback(ConfigFactory.parseString(withoutComments(defaults), options));
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        // Pekko matches each new actor's path against these, which are for networking.
        String usual = "pekko.actor.deployment.default";
        return config.withoutPath("pekko.actor.deployment")
                .withValue(usual, config.getValue(usual))
                .resolve();
    }

    private static String withoutComments(URL file) throws IOException {
        StringBuilder kept = new StringBuilder();
        try (InputStream in = file.openStream()) {
            for (String line : new String(in.readAllBytes(), UTF_8).split("\n", -1)) {
                if (!line.trim().startsWith("#")) {
                    kept.append(line).append('\n');
                }
            }
        }
        return kept.toString();
    }

    /**
     * Keeps Pekko from reading every jar's manifest to compare its modules' versions, and from parsing all the defaults
     * again to check the configuration against them.
     */
    private static final class WithoutChecks extends ClassLoader {
        WithoutChecks(ClassLoader parent) {
            super(parent);
        }

        @Override
        public Enumeration<URL> getResources(String name) throws IOException {
            return name.equals("META-INF/MANIFEST.MF") || name.equals("reference.conf")
                    ? Collections.emptyEnumeration()
                    : super.getResources(name);
        }
    }
}
