package org.eigenpeel.coordinator.plan;

import java.nio.ByteBuffer;
import java.util.Set;
import org.eigenpeel.formats.Table;
import org.eigenpeel.solver.moments.TernaryScatter;
import org.eigenpeel.solver.operator.Route;
import org.eigenpeel.solver.rows.ColumnReader;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.settings.Method;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.Schedule;
import org.eigenpeel.solver.settings.SolverSettings;

/** Finds out, before the rows are read, whether a table's products can be summed by a quicker kernel than float64's. */
final class CellKind {

    private static final int SAMPLED_COLUMNS = 16;
    private static final int MOST_SAMPLED_ROWS = 100_000;

    private static final double LEAST_ROUNDED_TOLERANCE = 1e-5;
    // On less, measuring the rounding costs what float32 saves.
    private static final int LEAST_ROUNDED_COLUMNS = 384;
    private static final double LEAST_ROUNDED_PRODUCTS = 3e9;

    // On a flat spectrum, refining to less would take longer than float32 saves.
    private static final double LEAST_COPY_TOLERANCE = 1e-8;
    // All owners move at once in a refinement.
    private static final int MOST_COPY_COMPONENTS = 125;

    private CellKind() {}

    static Route.Cells of(Table table, ReadOptions reading, SolverSettings settings, int nodes) {
        Shape shape = table.shape();
        if (shape.sparse() || shape.rows() == 0) {
            return Route.Cells.ANY;
        }
        double cellBytes = cellBytes(shape);
        boolean tall = shape.rows() >= shape.columns();
        boolean scaled = reading.columnWeights() != null || settings.scale() || settings.genotypeScale();
        if (cellBytes <= 1 && reading.weights() == null && (tall || !scaled)) {
            return !tall && startsWithAlleleCounts(table) ? Route.Cells.ALLELE_COUNTS : Route.Cells.BYTES;
        }
        return cellBytes == Float.BYTES && tall && !scaled && nodes == 1 && mayRound(table, settings)
                ? Route.Cells.FLOATS
                : Route.Cells.ANY;
    }

    /**
     * The routes whose rounds may run on a float32 copy. The cells themselves then stay in their file, so it must give them
     * as they are needed. Narrower cells take less memory than their copy would.
     */
    static Set<Route> routesOnCopy(Table table, SolverSettings settings, int components) {
        ColumnReader reader = table.shape().sparse() ? null : table.byColumns();
        if (reader == null
                || cellBytes(table.shape()) < Float.BYTES
                || settings.tolerance() < LEAST_COPY_TOLERANCE
                || settings.variance() != null
                || components > MOST_COPY_COMPONENTS) {
            return Set.of();
        }
        return reader.splitsRows() ? Set.of(Route.SHORT_SIDE, Route.ROWS) : Set.of(Route.SHORT_SIDE);
    }

    private static double cellBytes(Shape shape) {
        return (double) shape.bytes() / (double) Math.max(1, shape.rows()) / shape.columns();
    }

    private static boolean startsWithAlleleCounts(Table table) {
        ColumnReader reader = table.byColumns();
        int columns = table.shape().columns();
        if (reader == null || !TernaryScatter.pays(reader.rows(), columns) || reader.rows() > MOST_SAMPLED_ROWS) {
            return false;
        }
        int count = Math.min(columns, SAMPLED_COLUMNS);
        DenseRows sample = reader.read(0, count, ByteBuffer.allocateDirect(Double.BYTES * reader.rows() * count));
        return sample.type().bytes() == 1 && TernaryScatter.suits(sample);
    }

    /** The job must be free to start again in float64, and not reach so far down the spectrum that it likely has to. */
    private static boolean mayRound(Table table, SolverSettings settings) {
        double columns = table.shape().columns();
        return settings.tolerance() >= LEAST_ROUNDED_TOLERANCE
                && columns >= LEAST_ROUNDED_COLUMNS
                && (double) table.shape().rows() * columns * columns >= LEAST_ROUNDED_PRODUCTS
                && !table.onePass()
                && settings.method() == Method.DAVIDSON
                && settings.schedule() == Schedule.PARALLEL
                && settings.rounds() == null
                && settings.maxRounds() == null
                && (settings.variance() == null || settings.variance() <= 0.9)
                && (settings.components() == null || settings.components() <= columns / 2);
    }
}
