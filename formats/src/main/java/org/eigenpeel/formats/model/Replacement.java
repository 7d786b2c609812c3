package org.eigenpeel.formats.model;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Replaces the files of a model folder all or not at all, without moving the folder, which may be someone's working
 * directory or a mount point.
 *
 * <p>One rename, of a complete draft to {@link #NEXT}, decides. The files then move up one by one, with
 * {@code model.json} absent from the first move to the last, so other tools never take a mixture for a model. If the
 * process dies on the way, {@link #current} still finds the new model and the next writer finishes the moves. A writer
 * holds the {@link FolderLock}.
 */
final class Replacement {
    static final String NEXT = ".eigenpeel-next";

    /** Left alone: file managers and file systems put these in folders unasked. */
    private static final Set<String> SYSTEM_FILES = Set.of(".DS_Store", "Thumbs.db", "desktop.ini", "lost+found");

    private Replacement() {}

    /** Where one of the model's files is now. */
    static Path current(Path folder, String name) {
        Path pending = folder.resolve(NEXT).resolve(name);
        return Files.exists(pending) ? pending : folder.resolve(name);
    }

    /** The names in a folder that are no part of a model. */
    static List<String> foreignFiles(Path folder) throws IOException {
        List<String> foreign = new ArrayList<>();
        List<String> own = new ArrayList<>();
        boolean beingReplaced = false;
        for (Path entry : Draft.entries(folder)) {
            String name = entry.getFileName().toString();
            if (ModelFolder.FILES.contains(name) && !Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)) {
                own.add(name);
            } else if (name.equals(NEXT) || name.equals(FolderLock.NAME)) {
                beingReplaced = true;
            } else if (!name.startsWith(Draft.PREFIX) && !SYSTEM_FILES.contains(name)) {
                foreign.add(name);
            }
        }
        // Someone's own report.html or model.json has a model's name by chance, but not all of a model's names.
        if (!beingReplaced
                && !own.containsAll(ModelFolder.REQUIRED)
                && !ModelJson.isModel(current(folder, ModelFolder.JSON))) {
            foreign.addAll(own);
        }
        return foreign;
    }

    static void replace(Path folder, Path draft) throws IOException {
        Files.move(draft, folder.resolve(NEXT), StandardCopyOption.ATOMIC_MOVE);
        finish(folder);
    }

    /** Finishes what killed writers had decided, and removes their drafts. */
    static void recover(Path folder, Path ownDraft) throws IOException {
        finish(folder);
        for (Path entry : Draft.entries(folder)) {
            if (entry.getFileName().toString().startsWith(Draft.PREFIX) && !entry.equals(ownDraft)) {
                Draft.remove(entry);
            }
        }
    }

    private static void finish(Path folder) throws IOException {
        Path next = folder.resolve(NEXT);
        if (!Files.isDirectory(next, LinkOption.NOFOLLOW_LINKS)) {
            return;
        }
        boolean noneMoved = Files.exists(next.resolve(ModelFolder.FILES.get(0)));
        if (noneMoved) {
            Files.deleteIfExists(folder.resolve(ModelFolder.JSON));
            Files.deleteIfExists(folder.resolve(ModelFolder.REPORT));
            Files.deleteIfExists(folder.resolve(ModelFolder.LOADINGS));
        }
        for (String name : ModelFolder.FILES) {
            if (Files.exists(next.resolve(name))) {
                Files.move(next.resolve(name), folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
            }
        }
        Files.delete(next);
    }
}
