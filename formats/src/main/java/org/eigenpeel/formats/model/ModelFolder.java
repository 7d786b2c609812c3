package org.eigenpeel.formats.model;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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
    static final String REPORT = "report.html";

    /** In the order in which they are put in place. */
    static final List<String> FILES = List.of(COMPONENTS, MEAN, SCALE, HISTORY, REPORT, JSON);

    /** The files that every model has, by name. */
    public static final List<String> REQUIRED = List.of(COMPONENTS, HISTORY, MEAN, JSON, SCALE);

    private ModelFolder() {}

    /** Throws the {@link BadInputException} that {@link #write} would, before any work is done. It changes nothing. */
    public static void checkWritable(Path folder) {
        try {
            Path nearest = Draft.follow(folder);
            if (Files.isDirectory(nearest)) {
                refuseStrangers(folder, Replacement.strangers(nearest));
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

    private static void refuseStrangers(Path folder, List<String> names) {
        if (!names.isEmpty()) {
            String listed = String.join(", ", names.subList(0, Math.min(3, names.size())))
                    + (names.size() > 3 ? " and " + (names.size() - 3) + " more" : "");
            throw new BadInputException(folder + " holds files that are not part of a model (" + listed
                    + "); move them, or give --out a new or empty folder");
        }
    }

    /**
     * Writes a model, replacing an earlier one whole or not at all.
     *
     * @throws BadInputException if the folder is unfit, as {@link #checkWritable} tells
     * @throws UncheckedIOException if writing fails, as on a full disk; its message is meant for the user
     */
    public static void write(Path folder, Solution solution, @Nullable String reportHtml) {
        checkWritable(folder);
        try {
            Path place = Draft.follow(folder);
            if (Files.exists(place)) {
                Replacement.finish(place);
                Replacement.removeDrafts(place);
                try (Draft draft = Draft.in(place)) {
                    writeFiles(draft.folder(), solution, reportHtml);
                    draft.publish(() -> Replacement.replace(place, draft.folder()));
                }
            } else {
                try (Draft draft = Draft.in(Files.createDirectories(requireNonNull(place.getParent())))) {
                    writeFiles(draft.folder(), solution, reportHtml);
                    draft.publish(() -> Files.move(draft.folder(), place, StandardCopyOption.ATOMIC_MOVE));
                }
            }
        } catch (IOException fault) {
            throw new UncheckedIOException("cannot write the model to " + folder + ": " + Draft.reason(fault), fault);
        }
    }

    private static void writeFiles(Path folder, Solution solution, @Nullable String reportHtml) throws IOException {
        List<double[]> numbers = new ArrayList<>(List.of(solution.eigenvalues(), solution.mean(), solution.scale()));
        numbers.addAll(Arrays.asList(solution.components()));
        if (!numbers.stream().allMatch(ModelArrays::finite)) {
            throw new IOException("the result holds NaN or infinity");
        }
        NpyWriter.write(folder.resolve(COMPONENTS), solution.components());
        NpyWriter.write(folder.resolve(MEAN), solution.mean());
        NpyWriter.write(folder.resolve(SCALE), solution.scale());
        HistoryCsv.write(folder.resolve(HISTORY), solution.run().history());
        if (reportHtml != null) {
            Files.write(folder.resolve(REPORT), reportHtml.getBytes(StandardCharsets.UTF_8));
        }
        Files.write(folder.resolve(JSON), (ModelJson.render(solution) + "\n").getBytes(StandardCharsets.UTF_8));
    }

    /** Reads a model back whole, or throws a {@link BadInputException} that says what is wrong with it. */
    public static Solution read(Path folder) {
        Path json = Replacement.current(folder, JSON);
        if (!Files.exists(json)) {
            String cause = Files.isDirectory(folder)
                    ? "it has no " + JSON
                    : Files.exists(folder) ? "it is a file" : "there is no such folder";
            throw new BadInputException(
                    folder + " is not a model: " + cause + "; give the folder that fit wrote with --out");
        }
        try {
            byte[] text = Files.readAllBytes(json);
            Solution solution = assemble(folder, text);
            if (!Arrays.equals(text, Files.readAllBytes(Replacement.current(folder, JSON)))) {
                throw new IOException("it was replaced while it was read");
            }
            return solution;
        } catch (Damage damage) {
            throw damaged(folder, String.valueOf(damage.getMessage()), damage);
        } catch (NoSuchFileException missing) {
            throw damaged(folder, missing.getFile() + " is missing", missing);
        } catch (IOException fault) {
            throw new BadInputException("cannot read the model in " + folder + ": " + Draft.reason(fault), fault);
        }
    }

    private static Solution assemble(Path folder, byte[] json) throws IOException {
        JsonFields fields = JsonFields.parse(json);
        int version = fields.integer("format_version");
        if (version > ModelJson.FORMAT_VERSION) {
            throw new BadInputException("the model in " + folder + " has format_version " + version
                    + ", and this release reads up to " + ModelJson.FORMAT_VERSION + "; upgrade Eigenpeel");
        }
        int count = fields.numbers("eigenvalues").length;
        int columns = fields.integer("columns");
        if (version < 1 || count < 1 || count > columns) {
            throw new Damage(JSON + " gives format_version " + version + " and " + count + " eigenvalues for " + columns
                    + " columns");
        }
        double[][] components = ModelArrays.matrix(Replacement.current(folder, COMPONENTS), count, columns);
        for (int k = 0; k < count; k++) {
            double squares = 0;
            for (double entry : components[k]) {
                squares += entry * entry;
            }
            if (Math.abs(squares - 1) > 1e-6) {
                throw new Damage("row " + (k + 1) + " of " + COMPONENTS + " is not a unit vector");
            }
        }
        double[] scale = ModelArrays.vector(Replacement.current(folder, SCALE), columns);
        if (Arrays.stream(scale).anyMatch(divisor -> divisor <= 0)) {
            throw new Damage(SCALE + " holds a divisor that is not positive");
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
