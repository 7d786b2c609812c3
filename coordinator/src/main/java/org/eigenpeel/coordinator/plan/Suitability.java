package org.eigenpeel.coordinator.plan;

import org.eigenpeel.formats.Input;
import org.eigenpeel.formats.Table;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.settings.Missing;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.SolverSettings;

/** Refuses options that do not suit the input. */
final class Suitability {

    private Suitability() {}

    static void check(Input input, int columns, ReadOptions reading, SolverSettings settings) {
        boolean weighted = reading.weights() != null || reading.columnWeights() != null;
        refuse(settings.matrix() && weighted, "--weights and --column-weights apply to rows of data, not to --matrix");
        if (input instanceof Table table) {
            refuse(
                    settings.matrix() && reading.missingPolicy() != Missing.ERROR,
                    "--missing applies to rows of data; a --matrix must have every entry");
            if (settings.batch() != null && table.onePass()) {
                checkPipedBatches(settings);
            }
        } else {
            refuse(
                    settings.scale() || settings.variance() != null || settings.batch() != null,
                    "An operator has no rows, so scaling, a share of variance and batches do not apply");
        }
        refuse(columns < 1, "The input has no numeric columns");
        Integer components = settings.components();
        if (components != null) {
            refuse(
                    components > columns,
                    "-k " + components + " is more than the " + columns + " columns of the input; give -k from 1 to "
                            + columns);
            refuse(
                    settings.groups() != null && settings.groups() > components,
                    "--groups " + settings.groups() + " is more than -k " + components
                            + ", and each group needs a component");
        }
    }

    private static void checkPipedBatches(SolverSettings settings) {
        refuse(settings.epochs() > 1, "A pipe can be read only once, so --epochs needs a file");
        refuse(
                settings.scale() || settings.genotypeScale(),
                (settings.scale() ? "--scale" : "--genotype-scale")
                        + " needs each column's variance before the first batch, which a pipe cannot give; use a file");
    }

    private static void refuse(boolean fault, String message) {
        if (fault) {
            throw new BadInputException(message);
        }
    }
}
