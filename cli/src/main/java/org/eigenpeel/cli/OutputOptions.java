package org.eigenpeel.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import org.eigenpeel.Data;
import org.eigenpeel.Model;
import org.eigenpeel.formats.model.ModelFolder;
import org.eigenpeel.solver.BadInputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a model goes, for every command that ends with one. */
final class OutputOptions {
    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Write the model folder, replacing an earlier model whole or not at all.")
    private @Nullable Path folder;

    @Option(names = "--json", description = "Print model.json in place of the table.")
    private boolean json;

    @Nullable
    Path folder() {
        return folder;
    }

    boolean json() {
        return json;
    }

    /** Refuses a folder that could not take the model, before the work rather than after it. */
    void check() {
        if (folder != null) {
            if (folder.toString().isEmpty() || folder.toString().equals("-")) {
                throw new BadInputException(
                        "--out takes a folder, not '" + folder + "'; --json prints the model instead");
            }
            ModelFolder.checkWritable(folder);
        }
    }

    /**
     * Prints and saves a model, and returns the exit status.
     *
     * @param rows what the report may take a sample of
     */
    int deliver(Model model, @Nullable Data rows, PrintWriter out, PrintWriter err) {
        try {
            if (folder != null && rows != null) {
                model.save(folder, rows);
            } else if (folder != null) {
                model.save(folder);
            }
        } finally {
            // The figures may have taken hours, so a full disk must not take them too.
            out.println(json ? model.toJson() : ResultTable.render(model));
        }
        if (folder != null) {
            err.println("Wrote the model to " + folder + ", with plots in " + folder.resolve("report.html") + ".");
        }
        model.shortfall().ifPresent(reason -> err.println("eigenpeel: " + reason));
        return model.shortfall().isPresent() ? ExitStatus.SHORT_OF_TOLERANCE : ExitStatus.DONE;
    }
}
