package org.eigenpeel.cli;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.eigenpeel.Data;
import org.eigenpeel.Mapping;
import org.eigenpeel.Model;
import org.eigenpeel.formats.model.Destination;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Map rows to their scores under a model, or scores back to rows.",
        footer = {
            "%nExamples:",
            "  eigenpeel transform model new-rows.csv --out scores.csv",
            "  eigenpeel transform model images.npy --whiten --out scores.npy",
            "  eigenpeel transform model scores.csv --inverse --out - | head"
        })
final class TransformCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "MODEL", description = "A folder that fit wrote.")
    private @Nullable Path folder;

    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "INPUT",
            description = "A file, a folder of parts, or - for standard input. Columns are matched by name.")
    private List<String> inputs = new ArrayList<>();

    @Option(
            names = "--out",
            required = true,
            paramLabel = "FILE",
            description = "A .csv or .npy file, or - for CSV on standard output.")
    private @Nullable Path destination;

    @Option(names = "--whiten", description = "Give each score unit variance.")
    private boolean whiten;

    @Option(names = "--inverse", description = "INPUT holds scores, to be mapped back to rows.")
    private boolean inverse;

    @Option(names = "--verbatim", description = OutputOptions.VERBATIM)
    private boolean verbatim;

    @Mixin
    private final ThreadsOption threads = new ThreadsOption();

    @Mixin
    private final InputOptions reading = new InputOptions();

    @Override
    public Integer call() {
        Path modelFolder = requireNonNull(folder);
        Path file = requireNonNull(destination);
        Data data = reading.data(inputs);
        Model loaded = Model.load(modelFolder);
        Model model = verbatim ? loaded.verbatim() : loaded;
        Mapping mapping = (inverse ? model.fromScores(whiten) : model.toScores(whiten)).threads(threads.count());
        try (ProgressDisplay display = new ProgressDisplay(err())) {
            if (file.toString().equals("-")) {
                mapping.write(data, standardOutput(), display);
            } else {
                Destination.file(file).refuseToTouch(List.of(modelFolder.toString()), "the model folder");
                long rows = mapping.write(data, file, display);
                display.notice("Wrote " + rows + (rows == 1 ? " row to " : " rows to ") + file + ".");
            }
        }
        return ExitStatus.DONE;
    }
}
