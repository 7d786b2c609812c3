package org.eigenpeel.formats;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.Locations;
import org.eigenpeel.formats.source.SpoolingSource;
import org.eigenpeel.solver.BadInputException;

/** Turns what the user named into the files and pipes to read, in order. */
final class InputPaths {
    static final String STANDARD_INPUT = "-";

    private InputPaths() {}

    static List<String> expand(List<String> inputs) {
        if (inputs.isEmpty()) {
            throw new BadInputException("No input was given. Name a file or a folder, or - for standard input.");
        }
        if (Collections.frequency(inputs, STANDARD_INPUT) > 1) {
            throw new BadInputException("Standard input is named twice, but can be read only once.");
        }
        List<String> files = new ArrayList<>();
        for (String input : inputs) {
            int before = files.size();
            try {
                if (input.equals(STANDARD_INPUT) || !Files.isDirectory(Locations.path(input))) {
                    files.add(input);
                } else {
                    addParts(Locations.path(input), new HashSet<>(), files);
                }
            } catch (IOException e) {
                throw Faults.unreadable(input, e);
            }
            if (files.size() == before) {
                throw new BadInputException("The folder " + input + " holds no data files.");
            }
        }
        return files;
    }

    static SpoolingSource source(String input) {
        try {
            return input.equals(STANDARD_INPUT)
                    ? SpoolingSource.standardInput()
                    : SpoolingSource.of(Locations.path(input));
        } catch (IOException e) {
            throw Faults.unreadable(input, e);
        }
    }

    private static void addParts(Path folder, Set<Path> seen, List<String> files) throws IOException {
        if (!seen.add(folder.toRealPath())) {
            throw new BadInputException(folder + " is a link to a folder that was already read. Remove the link.");
        }
        List<Path> entries = new ArrayList<>();
        try (DirectoryStream<Path> listing = Files.newDirectoryStream(folder, InputPaths::mayHoldData)) {
            listing.forEach(entries::add);
        } catch (DirectoryIteratorException e) {
            throw Faults.unreadable(folder.toString(), requireNonNull(e.getCause()));
        }
        entries.sort(Comparator.comparing(
                        (Path entry) -> naturalKey(entry.getFileName().toString()))
                .thenComparing(Comparator.naturalOrder()));
        for (Path entry : entries) {
            if (Files.isDirectory(entry)) {
                addParts(entry, seen, files);
            } else if (!Files.isRegularFile(entry) || Files.size(entry) > 0) {
                // Spark writes an empty file for an empty partition. A broken link is kept, to be reported.
                files.add(entry.toString());
            }
        }
    }

    private static boolean mayHoldData(Path entry) {
        String name = entry.getFileName().toString();
        // A partition's folder, such as _year=2020, may start with an underscore.
        boolean marker = name.startsWith("_") && !name.contains("=");
        boolean fromWindows = name.equalsIgnoreCase("Thumbs.db") || name.equalsIgnoreCase("desktop.ini");
        return !(marker || fromWindows || name.startsWith(".") || name.endsWith(".crc"));
    }

    /** Pads each run of digits, so that part-2 sorts before part-10. */
    private static String naturalKey(String name) {
        StringBuilder key = new StringBuilder();
        int from = 0;
        while (from < name.length()) {
            int to = from;
            while (to < name.length() && Character.isDigit(name.charAt(to))) {
                to++;
            }
            if (to > from) {
                key.append("0".repeat(Math.max(0, 20 - (to - from))));
            }
            to = Math.max(to, from + 1);
            key.append(name, from, to);
            from = to;
        }
        return key.toString();
    }
}
