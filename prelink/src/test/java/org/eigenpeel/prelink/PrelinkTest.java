package org.eigenpeel.prelink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;

class PrelinkTest {
    private static final String PACKAGE = "org/eigenpeel/prelink/";

    @TempDir
    private Path folder;

    private Path jar;

    @BeforeEach
    void packSamples() throws Exception {
        jar = folder.resolve("samples-1.jar");
        Path compiled = Path.of(Samples.class.getResource("Samples.class").toURI());
        try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(jar));
                DirectoryStream<Path> classes = Files.newDirectoryStream(compiled.getParent(), "Samples*")) {
            for (Path file : classes) {
                out.putNextEntry(new ZipEntry(PACKAGE + file.getFileName()));
                Files.copy(file, out);
            }
        }
    }

    private void link(String glob) throws IOException {
        Prelink.main(new String[] {folder.toString(), glob});
    }

    @ParameterizedTest
    @ValueSource(strings = {"captures", "references", "conversions", "markersAndBridges", "faults", "records"})
    void linkedCodeDoesWhatTheJvmsOwnLinkingDoes(String sample) throws Exception {
        link("samples-*.jar");

        try (URLClassLoader loader = new URLClassLoader(new URL[] {jar.toUri().toURL()}, null)) {
            Class<?> linked = loader.loadClass(Samples.class.getName());
            assertThat(linked.getMethod(sample).invoke(linked.getConstructor().newInstance()))
                    .isEqualTo(Samples.class.getMethod(sample).invoke(new Samples()));
        }
    }

    @Test
    void onlyTheTextOfRecordsIsLeftToLink() throws IOException {
        assertThat(dynamicCalls()).contains("get", "equals", "hashCode");

        link("samples-*.jar");

        assertThat(dynamicCalls()).containsOnly("toString");
    }

    private List<String> dynamicCalls() throws IOException {
        List<String> names = new ArrayList<>();
        try (FileSystem entries = FileSystems.newFileSystem(jar);
                DirectoryStream<Path> classes = Files.newDirectoryStream(entries.getPath(PACKAGE))) {
            for (Path file : classes) {
                ClassNode type = new ClassNode();
                new ClassReader(Files.readAllBytes(file)).accept(type, 0);
                type.methods.forEach(method -> method.instructions.forEach(instruction -> {
                    if (instruction instanceof InvokeDynamicInsnNode call) {
                        names.add(call.name);
                    }
                }));
            }
        }
        return names;
    }

    @Test
    void aChangedJarSaysSoAndIsNotChangedAgain() throws IOException {
        link("samples-*.jar");
        byte[] once = Files.readAllBytes(jar);
        link("samples-*.jar");

        assertThat(jar).hasBinaryContent(once);
        try (FileSystem entries = FileSystems.newFileSystem(jar)) {
            assertThat(Files.readString(entries.getPath("META-INF/PRELINKED.txt")))
                    .contains("changed this jar");
        }
    }

    @Test
    void aGlobThatMatchesNothingFailsTheBuild() {
        assertThatThrownBy(() -> link("renamed-*.jar")).hasMessageContaining("has no renamed-*.jar");
    }
}
