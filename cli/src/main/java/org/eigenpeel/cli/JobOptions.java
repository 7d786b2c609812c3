package org.eigenpeel.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.eigenpeel.Data;
import org.eigenpeel.Listener;
import org.eigenpeel.Model;
import org.eigenpeel.Settings;
import org.eigenpeel.formats.model.Destination;
import org.eigenpeel.solver.BadInputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** All that {@code fit} and {@code submit} have in common. */
final class JobOptions {
    @Parameters(
            paramLabel = "INPUT",
            arity = "1..*",
            description =
                    "A file, a folder of parts, or - for standard input: CSV, TSV, Parquet, .xlsx, .npy, .npz, HDF5,"
                            + " .h5ad, 10x, PLINK, Matrix Market, images and more, compressed or not. Several make one data set.")
    private List<String> inputs = new ArrayList<>();

    @Mixin
    private final ProblemOptions problem = new ProblemOptions();

    @Mixin
    private final OutputOptions output = new OutputOptions();

    @Option(names = "--scores", paramLabel = "FILE", description = "Also write the rows' scores, as .csv or .npy.")
    private @Nullable Path scores;

    @Mixin
    private final InputOptions reading = new InputOptions();

    @Mixin
    private final MethodOptions method = new MethodOptions();

    private @Nullable Data data;

    List<String> inputs() {
        return inputs;
    }

    Data data() {
        if (data == null) {
            data = reading.data(inputs());
        }
        return data;
    }

    Settings settings() {
        return method.finish(problem.settings());
    }

    /** Whether the job has no end of its own to wait for. */
    boolean streams() {
        return problem.batched() && data().isPipe();
    }

    boolean wantsResult() {
        return output.folder() != null || output.json() || scores != null;
    }

    /** Refuses, before the work, whatever would keep its results from being written. */
    void checkOutputs(boolean rowsAreHere) {
        output.check();
        if (scores == null) {
            return;
        }
        if (data().isPipe() || !rowsAreHere) {
            throw new BadInputException("--scores reads the rows again after the fit, and "
                    + (rowsAreHere ? "a pipe gives them only once" : "these are on the cluster")
                    + "; fit from a local file, or keep the model with --out and run transform on the rows");
        }
        if (problem.uncentred() && reading.fillsWithMean()) {
            throw new BadInputException("--scores cannot fill missing cells under --no-center, as such a model holds no"
                    + " training mean; use --missing drop, or fill the cells first");
        }
        if (scores.toString().equals("-")) {
            throw new BadInputException(
                    "--scores takes a .csv or .npy file; transform writes scores to standard output");
        }
        Destination to = Destination.file(scores);
        to.refuseToTouch(inputs(), "the input");
        Given.pass(output.folder(), folder -> to.refuseToTouch(List.of(folder.toString()), "the model folder"));
        to.checkWritable();
    }

    /** The model comes last, so that a run that fails leaves an earlier one as it was. */
    int deliver(Model model, boolean rowsAreHere, int threads, PrintWriter out, PrintWriter err) {
        if (scores != null) {
            // The fit has already said how the input was read.
            long rows =
                    output.forWriting(model).toScores(false).threads(threads).write(data(), scores, Listener.SILENT);
            err.println("Wrote the scores of " + rows + " rows to " + scores + ".");
        }
        return output.deliver(model, rowsAreHere ? data() : null, out, err);
    }
}
