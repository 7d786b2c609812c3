package org.eigenpeel.formats.model;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.eigenpeel.formats.source.Locations;
import org.eigenpeel.solver.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * Where rows go: a file, which is replaced whole or not at all, or a stream.
 *
 * @param name what messages call it
 * @param file null for a stream
 * @param stream null for a file; it is never closed
 * @param npy whether the format is {@code .npy} rather than CSV
 * @param verbatim whether text that a spreadsheet would run as a formula is written unchanged
 */
public record Destination(
        String name, @Nullable Path file, @Nullable OutputStream stream, boolean npy, boolean verbatim) {
    /** What the user typed: a file ending in {@code .csv} or {@code .npy}, or "-" for CSV on standard output. */
    public static Destination of(String target, OutputStream standardOutput) {
        return target.equals("-") ? stream(standardOutput, false) : file(Path.of(target));
    }

    public static Destination stream(OutputStream out, boolean npy) {
        return new Destination("standard output", null, out, npy, false);
    }

    /** The format follows the extension. A device or a named pipe that has none takes CSV. */
    public static Destination file(Path file) {
        String name = file.toString().toLowerCase(Locale.ROOT);
        if (Files.isDirectory(file)) {
            throw new BadInputException(file + " is a folder; name a file that ends in .csv or .npy");
        }
        if (!name.endsWith(".csv") && !name.endsWith(".npy") && !isPipe(file)) {
            throw new BadInputException("cannot tell the format of " + file + "; end its name in .csv or .npy");
        }
        return new Destination(file.toString(), file, null, name.endsWith(".npy"), false);
    }

    public Destination withVerbatim(boolean unchanged) {
        return new Destination(name, file, stream, npy, unchanged);
    }

    static boolean isPipe(Path file) {
        return Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file);
    }

    /** Throws a {@link BadInputException} if the file could not be written, before any work is done. */
    public void checkWritable() {
        if (file != null && !isPipe(file)) {
            draft(file).close();
        }
    }

    static Draft draft(Path file) {
        try {
            if (Files.exists(file) && !Files.isWritable(file)) {
                throw new IOException("it is read-only");
            }
            return Draft.in(requireNonNull(Draft.follow(file).getParent()));
        } catch (IOException fault) {
            throw new BadInputException(
                    "cannot write " + file + ": " + Draft.reason(fault) + "; name another place", fault);
        }
    }

    /** Refuses a file that is one of {@code others} under any name, or lies directly in one of them. */
    public void refuseToTouch(List<String> others, String whatTheyAre) {
        if (file == null || isPipe(file)) {
            return;
        }
        try {
            Path place = Draft.follow(file);
            for (String name : others) {
                if (Locations.isRemote(name)) {
                    continue;
                }
                // Where there is a /dev/stdin, it tells which file was redirected to standard input.
                Path other = Path.of(name.equals("-") ? "/dev/stdin" : name);
                boolean same = Files.exists(other)
                        ? Files.exists(place) && Files.isSameFile(other, place)
                        : !name.equals("-") && Draft.follow(other).equals(place);
                if (same || (Files.isDirectory(other) && other.toRealPath().equals(place.getParent()))) {
                    throw new BadInputException(
                            file + (same ? " is " : " is inside ") + whatTheyAre + "; name another place to write");
                }
            }
        } catch (IOException fault) {
            throw new BadInputException("cannot write " + file + ": " + Draft.reason(fault), fault);
        }
    }
}
