package org.eigenpeel.formats.source;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import org.eigenpeel.solver.BadInputException;

/** The messages that all formats share. */
public final class Faults {
    private static final long MOST_COLUMNS = (Integer.MAX_VALUE - 8) / Double.BYTES;

    private Faults() {}

    /** What to tell the user when reading the named input failed. */
    public static BadInputException unreadable(String name, IOException cause) {
        String what;
        if (cause instanceof NoSuchFileException) {
            what = " does not exist. Check the path.";
        } else if (cause instanceof AccessDeniedException) {
            what = " cannot be read: permission denied.";
        } else if (cause instanceof EOFException) {
            what = " ends too early: it is truncated. Copy or export it again.";
        } else {
            what = " cannot be read: " + Objects.toString(cause.getMessage(), "an input error") + ".";
        }
        return new BadInputException(name + what, cause);
    }

    public static BadInputException damaged(String name, String how) {
        return new BadInputException(name + " is damaged: " + how + ". Copy or export it again.");
    }

    /** Refuses a width of which not even a few vectors fit in memory, before anything of that size is allocated. */
    public static int checkedColumns(String name, long columns) {
        if (columns > MOST_COLUMNS) {
            throw new BadInputException(String.format(
                    Locale.ROOT, "%s has %,d columns, but at most %,d can be held.", name, columns, MOST_COLUMNS));
        }
        long most = Runtime.getRuntime().maxMemory() / (4 * Double.BYTES);
        if (columns > most) {
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "%s has %,d columns, but at most %,d can be held in this much memory. Raise --memory.",
                    name,
                    columns,
                    most));
        }
        return (int) columns;
    }

    /** The most that a source can hold, against which a header's claim is checked. Deflate packs at most 1,032 to 1. */
    public static long mostBytes(Source source) {
        if (source instanceof FileSource file && file.plainFile() == null) {
            return file.mostBytes();
        }
        long size = source.size();
        return size == 0 ? Long.MAX_VALUE : source.plainFile() == null ? size * 1200 : size;
    }

    /** A piece of a file, made short and printable for a message. */
    public static String quoted(String text) {
        String start = text.length() > 60 ? text.substring(0, 60) + "..." : text;
        return "'" + start.replaceAll("\\p{C}", "?") + "'";
    }

    public static BadInputException changed(Path file) {
        return new BadInputException(file + " changed while the job was reading it; run again once it is complete");
    }
}
