package org.eigenpeel.formats.model;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.result.Solution;
import org.jspecify.annotations.Nullable;

/** A {@link Solution} on disk. */
public final class ModelFolder {
    static final String JSON = "model.json";
    static final String COMPONENTS = "components.npy";
    static final String MEAN = "mean.npy";
    static final String SCALE = "scale.npy";
    static final String HISTORY = "history.csv";
    static final String LOADINGS = "loadings.csv";
    static final String REPORT = "report.html";

    /** In the order in which they are put in place. */
    static final List<String> FILES = List.of(COMPONENTS, MEAN, SCALE, HISTORY, LOADINGS, REPORT, JSON);

    /** The files that every model has, by name. */
    public static final List<String> REQUIRED = List.of(COMPONENTS, HISTORY, MEAN, JSON, SCALE);

    private static final int READ_ATTEMPTS = 20;

    private ModelFolder() {}

    /** Throws the {@link BadInputException} that {@link #write} would, before any work is done. It changes nothing. */
    public static void checkWritable(Path folder) {
        try {
            Path nearest = Draft.follow(folder);
            if (Files.isDirectory(nearest)) {
                refuseForeignFiles(folder, Replacement.foreignFiles(nearest));
            }
            while (!Files.exists(nearest) && nearest.getParent() != null) {
                nearest = nearest.getParent();
            }
            if (!Files.isDirectory(nearest)) {
                throw new IOException(nearest + " is a file, not a folder");
            }
            // Only trying tells: permission bits say nothing of read-only mounts and quotas.
            Draft.in(nearest).close();
        } catch (IOException fault) {
            throw new BadInputException(
                    "cannot write the model to " + folder + ": " + Draft.reason(fault) + "; give --out another folder",
                    fault);
        }
    }

    private static void refuseForeignFiles(Path folder, List<String> names) {
        if (!names.isEmpty()) {
            String listed = String.join(", ", names.subList(0, Math.min(3, names.size())))
                    + (names.size() > 3 ? " and " + (names.size() - 3) + " more" : "");
            throw new BadInputException(folder + " holds files that are not part of a model (" + listed
                    + "); move them, or give --out a new or empty folder");
        }
    }

    /** As {@link #write(Path, Solution, Supplier, boolean)}, with names that are safe to open in a spreadsheet. */
    public static void write(Path folder, Solution solution, @Nullable Supplier<byte[]> report) {
        write(folder, solution, report, false);
    }

    /**
     * Writes a model, replacing an earlier one whole or not at all. It waits while another writer is in the folder.
     *
     * @param report makes the page, on another thread while the components are written
     * @param verbatim whether names that a spreadsheet would run as formulas are written unchanged
     * @throws BadInputException if the folder is unfit, as {@link #checkWritable} tells
     * @throws UncheckedIOException if writing fails, as on a full disk; its message is meant for the user
     */
    public static void write(Path folder, Solution solution, @Nullable Supplier<byte[]> report, boolean verbatim) {
        checkWritable(folder);
        ModelFiles files = new ModelFiles(solution, report, verbatim);
        try {
            Path place = Draft.follow(folder);
            if (Files.exists(place) || !create(place, files)) {
                checkWritable(folder);
                try (Draft draft = Draft.locking(place)) {
                    Replacement.recover(place, draft.folder());
                    files.writeTo(draft.folder());
                    if (Files.exists(place.resolve(JSON))) {
                        draft.sync();
                    }
                    draft.publish(() -> Replacement.replace(place, draft.folder()));
                }
            }
        } catch (IOException fault) {
            throw new UncheckedIOException("cannot write the model to " + folder + ": " + Draft.reason(fault), fault);
        }
    }

    /** Makes a new folder with one rename. False if someone else made it first. */
    private static boolean create(Path place, ModelFiles files) throws IOException {
        try (Draft draft = Draft.in(Files.createDirectories(requireNonNull(place.getParent())))) {
            files.writeTo(draft.folder());
            try {
                draft.publish(() -> Files.move(draft.folder(), place, StandardCopyOption.ATOMIC_MOVE));
                return true;
            } catch (FileSystemException fault) {
                if (!Files.isDirectory(place)) {
                    throw fault;
                }
                return false;
            }
        }
    }

    /** Reads a model back whole, or throws a {@link BadInputException} that says what is wrong with it. */
    public static Solution read(Path folder) {
        if (!Files.isDirectory(folder)) {
            throw notAModel(folder, Files.exists(folder) ? "it is a file" : "there is no such folder");
        }
        // Readers take no lock, so that a read-only folder opens. They start again if a writer moved the files.
        for (int attempt = 1; attempt <= READ_ATTEMPTS; attempt++) {
            try {
                Solution solution = readUnlessReplaced(folder);
                if (solution != null) {
                    return solution;
                }
            } catch (DamagedModelException damage) {
                throw damaged(folder, String.valueOf(damage.getMessage()), damage);
            } catch (NoSuchFileException missing) {
                if (attempt == READ_ATTEMPTS) {
                    throw String.valueOf(missing.getFile()).endsWith(JSON)
                            ? notAModel(folder, "it has no " + JSON)
                            : damaged(folder, missing.getFile() + " is missing", missing);
                }
            } catch (IOException fault) {
                throw new BadInputException("cannot read the model in " + folder + ": " + Draft.reason(fault), fault);
            }
        }
        throw new BadInputException("cannot read the model in " + folder + ": it is replaced again and again");
    }

    private static @Nullable Solution readUnlessReplaced(Path folder) throws IOException {
        byte[] json = json(folder);
        try {
            Solution solution = assemble(folder, json);
            return Arrays.equals(json, json(folder)) ? solution : null;
        } catch (DamagedModelException damage) {
            if (Arrays.equals(json, json(folder))) {
                throw damage;
            }
            return null;
        }
    }

    private static byte[] json(Path folder) throws IOException {
        return Files.readAllBytes(Replacement.current(folder, JSON));
    }

    private static BadInputException notAModel(Path folder, String cause) {
        return new BadInputException(
                folder + " is not a model: " + cause + "; give the folder that fit wrote with --out");
    }

    private static Solution assemble(Path folder, byte[] json) throws IOException {
        ModelJson.Fields fields = ModelJson.parse(folder, json);
        int count = fields.eigenvalues().size();
        int columns = fields.columns();
        double[][] components = ModelArrays.matrix(Replacement.current(folder, COMPONENTS), count, columns);
        for (int k = 0; k < count; k++) {
            double squares = 0;
            for (double entry : components[k]) {
                squares += entry * entry;
            }
            if (Math.abs(squares - 1) > 1e-6) {
                throw new DamagedModelException("row " + (k + 1) + " of " + COMPONENTS + " is not a unit vector");
            }
        }
        double[] scale = ModelArrays.vector(Replacement.current(folder, SCALE), columns);
        if (Arrays.stream(scale).anyMatch(divisor -> divisor <= 0)) {
            throw new DamagedModelException(SCALE + " holds a divisor that is not positive");
        }
        return ModelJson.solution(
                fields,
                components,
                ModelArrays.vector(Replacement.current(folder, MEAN), columns),
                scale,
                HistoryCsv.read(Replacement.current(folder, HISTORY)));
    }

    private static BadInputException damaged(Path folder, String cause, Exception fault) {
        return new BadInputException(
                "the model in " + folder + " is damaged: " + cause + "; restore it from a copy, or fit it again",
                fault);
    }
}
