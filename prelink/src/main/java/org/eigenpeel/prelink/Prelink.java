package org.eigenpeel.prelink;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Replaces the lambdas in jars by plain classes, and records' {@code equals} and {@code hashCode} by plain code. Otherwise
 * the JVM links each at its first use, even from a class-data archive, and a short fit has some six hundred.
 */
public final class Prelink {
    private static final String NOTICE = "META-INF/PRELINKED.txt";
    private static final String CLASS = ".class";

    private Prelink() {}

    /** Takes a folder, and then a glob for each kind of jar in it that is to be changed. */
    public static void main(String[] arguments) throws IOException {
        for (String glob : List.of(arguments).subList(1, arguments.length)) {
            int found = 0;
            try (DirectoryStream<Path> jars = Files.newDirectoryStream(Path.of(arguments[0]), glob)) {
                for (Path jar : jars) {
                    link(jar);
                    found++;
                }
            }
            if (found == 0) {
                throw new IOException(arguments[0] + " has no " + glob);
            }
        }
    }

    private static void link(Path jar) throws IOException {
        try (FileSystem entries = FileSystems.newFileSystem(jar)) {
            // A folder's listing may name a jar again once it has been replaced.
            if (Files.exists(entries.getPath(NOTICE))) {
                return;
            }
            for (Path file : classesIn(entries)) {
                for (Map.Entry<String, byte[]> linked :
                        CallSites.link(Files.readAllBytes(file)).entrySet()) {
                    Files.write(entries.getPath(linked.getKey() + CLASS), linked.getValue());
                }
            }
            Files.createDirectories(entries.getPath("META-INF"));
            Files.writeString(
                    entries.getPath(NOTICE),
                    "Eigenpeel's build changed this jar: its lambdas and record methods are linked ahead of time.\n");
        }
    }

    /** Those for other versions of Java, which lie in META-INF, stay as they are. */
    private static List<Path> classesIn(FileSystem jar) throws IOException {
        try (Stream<Path> files = Files.walk(jar.getPath("/"))) {
            return files.filter(file -> file.toString().endsWith(CLASS) && !file.startsWith("/META-INF"))
                    .toList();
        }
    }
}
