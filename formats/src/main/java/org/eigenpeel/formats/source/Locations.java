package org.eigenpeel.formats.source;

import java.nio.file.FileSystems;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.eigenpeel.formats.s3.S3FileSystem;
import org.eigenpeel.solver.BadInputException;

/** The paths that inputs' names stand for, on disk or in object storage. A path's {@code toString} is a name for it again. */
public final class Locations {

    private Locations() {}

    public static Path path(String input) {
        try {
            // An unset shell variable would otherwise stand for the whole working folder.
            if (input.isEmpty()) {
                throw new BadInputException("The name of an input is empty.");
            }
            return isRemote(input) ? S3FileSystem.path(input) : Path.of(input);
        } catch (InvalidPathException e) {
            throw new BadInputException(Faults.quoted(input) + " is not a valid path: " + e.getReason() + ".", e);
        }
    }

    public static boolean isRemote(String input) {
        return input.startsWith(S3FileSystem.SCHEME);
    }

    /** A remote path has no {@code toFile}, cannot be mapped, and is downloaded again each time that it is read. */
    public static boolean isRemote(Path path) {
        return !path.getFileSystem().equals(FileSystems.getDefault());
    }
}
