package org.eigenpeel.cli;

import java.nio.file.Path;
import java.util.List;
import org.eigenpeel.formats.model.Destination;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.synthetic.Problem;
import org.eigenpeel.synthetic.Spectrum;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = "Write a test matrix of the paper, or Gaussian rows drawn from it.",
        footer = {
            "%nExamples:",
            "  eigenpeel generate --out matrix.npy --truth truth.npy",
            "  eigenpeel generate --spectrum exponential --rows 10000 --out rows.csv",
            "  eigenpeel generate --rows 600000 --npy | eigenpeel fit - --batch 1000"
        })
final class GenerateCommand extends Subcommand {
    @Option(
            names = "--spectrum",
            paramLabel = "NAME",
            converter = Choices.Spectra.class,
            completionCandidates = Choices.Spectra.class,
            description = "power-law (1/sqrt(i), the default) or exponential (1.1^-i).")
    private Spectrum spectrum = Spectrum.POWER_LAW;

    @Option(
            names = {"-d", "--columns"},
            paramLabel = "D",
            description = "The dimension. Default: 1000.")
    private int columns = 1000;

    @Option(
            names = "--rows",
            paramLabel = "N",
            description =
                    "Write N Gaussian rows whose covariance is the matrix, in place of the matrix. 'endless' feeds a pipe until its reader stops.")
    private @Nullable String rows;

    @Option(names = "--out", paramLabel = "FILE", description = "A .csv or .npy file, or - for standard output.")
    private @Nullable Path destination;

    @Option(names = "--npy", description = "Write .npy to standard output, which is much faster than CSV.")
    private boolean npy;

    @Option(names = "--truth", paramLabel = "FILE", description = "Also write the top K true eigenvectors, one a row.")
    private @Nullable Path truth;

    @Option(names = "-k", paramLabel = "N", description = "Eigenvectors in --truth. Default: 30, or D if that is less.")
    private @Nullable Integer components;

    @Option(names = "--seed", paramLabel = "N", description = "Picks the eigenvectors and the rows. Default: 0.")
    private long seed;

    @Override
    public Integer call() {
        Problem problem = new Problem(spectrum, columns, seed);
        Long count = rows == null ? null : count(rows);
        Destination to = destination();
        to.checkWritable();
        // First, so that it is there by the time the rows reach a reader who wants it.
        if (truth != null) {
            to.refuseToTouch(List.of(truth.toString()), "the --truth file");
            problem.writeTruth(Destination.file(truth), components == null ? Math.min(30, columns) : components);
        } else if (components != null) {
            throw new BadInputException("-k counts the eigenvectors in --truth; add --truth FILE");
        }
        if (count == null) {
            problem.writeMatrix(to);
        } else {
            problem.writeRows(to, count);
        }
        return ExitStatus.DONE;
    }

    private Destination destination() {
        if (destination == null && Terminal.interactive()) {
            throw new BadInputException("this would flood the terminal; give --out FILE, or send it through a pipe");
        }
        if (destination == null || destination.toString().equals("-")) {
            return Destination.stream(standardOutput(), npy);
        }
        if (npy) {
            throw new BadInputException("--npy is for standard output; a file's extension sets its format");
        }
        return Destination.file(destination);
    }

    private static long count(String rows) {
        if (rows.equalsIgnoreCase("endless")) {
            return Problem.ENDLESS;
        }
        if (!rows.matches("0*[1-9]\\d{0,17}")) {
            throw new BadInputException("--rows takes a whole number from 1, or 'endless', not '" + rows + "'");
        }
        return Long.parseLong(rows);
    }
}
