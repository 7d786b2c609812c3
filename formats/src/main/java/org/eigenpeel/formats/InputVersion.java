package org.eigenpeel.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;
import org.eigenpeel.formats.s3.S3Attributes;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.Locations;
import org.eigenpeel.solver.BadInputException;

/** Tells whether an input has changed, without reading it: by its files' names, sizes, times and ETags. */
public final class InputVersion {
    private InputVersion() {}

    /** A check, to be run at the end of a fit, that throws if one of the inputs has changed since now. */
    public static Runnable watch(List<String> inputs) {
        Map<String, String> before = new HashMap<>();
        for (String input : inputs) {
            try {
                if (isStored(input)) {
                    before.put(input, of(input));
                }
            } catch (BadInputException unreadable) {
                // Opening the input will find the same fault, and explain it better.
            }
        }
        return () -> before.forEach((input, version) -> {
            if (isStored(input) && !of(input).equals(version)) {
                throw changed(input);
            }
        });
    }

    /** A pipe has no versions, and a file that was deleted after it was read has no second one. */
    private static boolean isStored(String input) {
        File file = new File(input);
        return Locations.isRemote(input) || (!input.equals("-") && (file.isFile() || file.isDirectory()));
    }

    public static BadInputException changed(String input) {
        return new BadInputException(input + " changed while the job ran, and a result could mix its two versions."
                + " Run the job again once the data is complete.");
    }

    /** A digest that is the same on every node for as long as the input's files stay as they are. */
    public static String of(String input) {
        try {
            Map<String, Path> listed = listed(Locations.path(input));
            StringBuilder text = new StringBuilder();
            for (String file : Tables.files(input)) {
                Path path = listed.containsKey(file) ? listed.get(file) : Locations.path(file);
                text.append(file).append(' ').append(version(path)).append('\n');
            }
            return UUID.nameUUIDFromBytes(text.toString().getBytes(UTF_8)).toString();
        } catch (IOException fault) {
            throw Faults.unreadable(input, fault);
        }
    }

    /** A listing gives the attributes of a thousand objects in one request. */
    private static Map<String, Path> listed(Path input) throws IOException {
        Map<String, Path> listed = new HashMap<>();
        if (Locations.isRemote(input) && Files.isDirectory(input)) {
            try (Stream<Path> all = Files.walk(input)) {
                all.forEach(path -> listed.put(path.toString(), path));
            }
        }
        return listed;
    }

    private static String version(Path file) throws IOException {
        if (Locations.isRemote(file)) {
            return Files.readAttributes(file, S3Attributes.class).toString();
        }
        // A copy can keep a file's size and modification time, but not its ctime.
        boolean unix = file.getFileSystem().supportedFileAttributeViews().contains("unix");
        return new TreeMap<>(
                        Files.readAttributes(file, unix ? "unix:size,lastModifiedTime,ctime" : "size,lastModifiedTime"))
                .toString();
    }
}
