package org.eigenpeel.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.eigenpeel.Data;
import org.eigenpeel.Model;
import org.eigenpeel.formats.model.ModelFolder;
import org.eigenpeel.solver.BadInputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a model goes, for every command that ends with one. */
final class OutputOptions {
    static final String VERBATIM =
            "Write labels such as +/+ to CSV unchanged, with no apostrophe to keep a spreadsheet from running them.";

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Write the model folder, replacing an earlier model whole or not at all.")
    private @Nullable Path folder;

    @Option(names = "--json", description = "Print model.json in place of the table.")
    private boolean json;

    @Option(names = "--verbatim", description = VERBATIM)
    private boolean verbatim;

    @Nullable
    Path folder() {
        return folder;
    }

    boolean json() {
        return json;
    }

    /** The model, set to write text as {@code --verbatim} asks. */
    Model forWriting(Model model) {
        return verbatim ? model.verbatim() : model;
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
        CompletableFuture<String> text = CompletableFuture.supplyAsync(
                () -> json ? model.toJson() : ResultTable.render(model),
                task -> new Thread(task, "eigenpeel-table").start());
        try {
            if (folder != null && rows != null) {
                forWriting(model).save(folder, rows);
            } else if (folder != null) {
                forWriting(model).save(folder);
            }
        } finally {
            // The figures may have taken hours, so they are printed even if the disk is full.
            out.println(text.join());
        }
        if (!json && Terminal.errorColumns() > 0 && Terminal.interactive()) {
            ResultTable.strongestLoadings(model, Terminal.errorColumns()).forEach(out::println);
        }
        if (folder != null) {
            err.println("Wrote the model to " + folder + ", with plots in " + folder.resolve("report.html") + ".");
        }
        model.shortfall().ifPresent(reason -> err.println("eigenpeel: " + reason));
        return model.shortfall().isPresent() ? ExitStatus.SHORT_OF_TOLERANCE : ExitStatus.DONE;
    }
}
