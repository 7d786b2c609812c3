package org.eigenpeel.formats;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.FileSets;
import org.eigenpeel.formats.source.FileSets.Tenx;
import org.eigenpeel.formats.source.FolderSource;
import org.eigenpeel.formats.source.Locations;
import org.eigenpeel.formats.source.SpoolingSource;
import org.eigenpeel.solver.BadInputException;

/** Turns what the user named into the files, pipes and folders that each hold a table, in order. */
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
        List<String> parts = new ArrayList<>();
        for (String input : inputs) {
            if (isFolder(input)) {
                parts.addAll(partsOf(input));
            } else if (!isPlinkList(input) || !inputs.contains(bedOrItself(input))) {
                parts.add(bedOrItself(input));
            }
        }
        return parts;
    }

    /** Every file that reading an input needs. They lie under a folder, or else the first is the table and the others lie beside it. */
    static List<String> needed(String input) {
        if (input.equals(STANDARD_INPUT)) {
            return List.of(input);
        }
        List<String> needed = new ArrayList<>();
        try {
            for (String part : expand(List.of(input))) {
                Path path = Locations.path(part);
                List<Path> files = Files.isDirectory(path) ? Folders.files(path) : List.of();
                List<Tenx> sets = Tenx.among(files);
                if (files.isEmpty()) {
                    needed.add(part);
                    FileSets.plinkLists(path).forEach(list -> needed.add(list.toString()));
                } else if (sets.isEmpty()) {
                    files.stream().filter(FileSets::isImage).forEach(image -> needed.add(image.toString()));
                }
                sets.forEach(set -> Stream.of(set.matrix(), set.barcodes(), set.features())
                        .forEach(file -> needed.add(file.toString())));
            }
            if (isFolder(input) && Files.isDirectory(Locations.path(input).resolve(DeltaLog.FOLDER))) {
                DeltaLog.commits(Locations.path(input)).forEach(commit -> needed.add(commit.toString()));
            }
        } catch (IOException e) {
            throw Faults.unreadable(input, e);
        }
        return needed.stream().distinct().toList();
    }

    static SpoolingSource source(String input) {
        try {
            if (input.equals(STANDARD_INPUT)) {
                return SpoolingSource.standardInput();
            }
            Path path = Locations.path(input);
            return Files.isDirectory(path) ? new FolderSource(path, dataFiles(input)) : SpoolingSource.of(path);
        } catch (IOException e) {
            throw Faults.unreadable(input, e);
        }
    }

    private static boolean isFolder(String input) {
        return !input.equals(STANDARD_INPUT) && Files.isDirectory(Locations.path(input));
    }

    private static boolean isPlinkList(String input) {
        return (input.endsWith(".bim") || input.endsWith(".fam"))
                && !bedOrItself(input).equals(input);
    }

    /** A PLINK set may be named by any of its files, or by the prefix that they share. */
    private static String bedOrItself(String input) {
        Path bed = null;
        if (input.endsWith(".bim") || input.endsWith(".fam")) {
            bed = FileSets.plinkFile(Locations.path(input), ".bed");
        } else if (!input.equals(STANDARD_INPUT) && !Files.exists(Locations.path(input))) {
            bed = Locations.path(input + ".bed");
        }
        return bed != null && Files.exists(bed) ? bed.toString() : input;
    }

    private static List<Path> dataFiles(String folder) {
        try {
            List<Path> files = Folders.files(Locations.path(folder));
            if (files.isEmpty()) {
                throw new BadInputException("The folder " + folder + " holds no data files.");
            }
            return files;
        } catch (IOException e) {
            throw Faults.unreadable(folder, e);
        }
    }

    /** A folder of mostly images is one part, and so is each folder that holds a 10x matrix. */
    private static List<String> partsOf(String folder) {
        List<Path> files = dataFiles(folder);
        List<Tenx> sets = Tenx.among(files);
        if (!sets.isEmpty()) {
            List<String> parts = sets.stream()
                    .map(set -> Objects.toString(set.matrix().getParent(), folder))
                    .distinct()
                    .toList();
            for (String part : parts) {
                if (part.contains("filtered_") && parts.contains(part.replaceFirst("(.*)filtered_", "$1raw_"))) {
                    throw new BadInputException(
                            folder + " holds the same cells raw and filtered. Name one of them, such as " + part + ".");
                }
            }
            return parts;
        }
        if (2 * files.stream().filter(FileSets::isImage).count() > files.size()) {
            return List.of(folder);
        }
        Set<Path> lists = new HashSet<>();
        files.forEach(file -> lists.addAll(FileSets.plinkLists(file)));
        return files.stream()
                .filter(file -> !(FileSets.isImage(file) && Folders.name(file).startsWith("_")))
                .filter(file -> lists.isEmpty()
                        || !(lists.contains(file)
                                || Folders.name(file).endsWith(".log")
                                || Folders.name(file).endsWith(".nosex")))
                .map(Path::toString)
                .toList();
    }
}
