package org.eigenpeel.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The classes that the build wrote, including those that no other test happens to load. */
class PrelinkedIT {
    private static final Path LIB = Run.ROOT.resolve("cli/target/lib");

    @ParameterizedTest
    @ValueSource(strings = {"eigenpeel*[0-9].jar", "pekko-actor*.jar", "scala-library-*.jar"})
    void passTheVerifier(String glob) throws Exception {
        List<String> lambdas = new ArrayList<>();
        try (DirectoryStream<Path> jars = Files.newDirectoryStream(LIB, glob)) {
            for (Path jar : jars) {
                try (ZipFile entries = new ZipFile(jar.toFile())) {
                    entries.stream()
                            .map(ZipEntry::getName)
                            .filter(name -> name.contains("$$Linked"))
                            .forEach(name ->
                                    lambdas.add(name.replace(".class", "").replace('/', '.')));
                }
            }
        }
        assertThat(lambdas).isNotEmpty();

        URL[] launcher = {LIB.resolve("eigenpeel-launcher.jar").toUri().toURL()};
        try (URLClassLoader loader = new URLClassLoader(launcher, ClassLoader.getPlatformClassLoader())) {
            for (String lambda : lambdas) {
                // Listing a class's methods has it verified, and runs none of its code.
                assertThat(loader.loadClass(lambda).getDeclaredMethods()).isNotEmpty();
                assertThat(loader.loadClass(lambda.substring(0, lambda.lastIndexOf("$$Linked")))
                                .getDeclaredMethods())
                        .anyMatch(method -> method.getName().startsWith("linked$"));
            }
        }
    }
}
