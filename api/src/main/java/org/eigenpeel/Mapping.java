package org.eigenpeel;

import java.io.OutputStream;
import java.nio.file.Path;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.model.Destination;
import org.eigenpeel.scores.Projection;
import org.eigenpeel.scores.Transform;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.settings.Resources;
import org.jspecify.annotations.Nullable;

/** A model's map from rows to scores, or back. Any number of threads may share one. */
public final class Mapping {
    private final Solution model;
    private final boolean whiten;
    private final boolean inverse;
    private final boolean verbatim;
    private final int threads;
    private @Nullable Projection projection;

    Mapping(Solution model, boolean whiten, boolean inverse, boolean verbatim) {
        this(model, whiten, inverse, verbatim, Runtime.getRuntime().availableProcessors());
    }

    private Mapping(Solution model, boolean whiten, boolean inverse, boolean verbatim, int threads) {
        this.threads = threads;
        this.verbatim = verbatim;
        this.model = model;
        this.whiten = whiten;
        this.inverse = inverse;
    }

    /**
     * The same map, whose {@code write} computes on at most this many threads rather than on all cores.
     *
     * @throws InputException if that is less than 1
     */
    public Mapping threads(int count) {
        return InputException.from(() -> new Mapping(model, whiten, inverse, verbatim, Resources.checkThreads(count)));
    }

    /**
     * Maps each row, matching columns by position.
     *
     * @throws InputException if a row has the wrong length, or a cell that is not finite
     */
    public double[][] apply(double[][] rows) {
        return InputException.from(
                () -> inverse ? projection().inverse(rows) : projection().transform(rows));
    }

    private synchronized Projection projection() {
        if (projection == null) {
            projection = new Projection(model, whiten);
        }
        return projection;
    }

    /**
     * Streams data of any size to a {@code .csv} or {@code .npy} file, which is replaced only when all went well. Columns
     * are matched by name, and those that the model does not use are carried into a CSV.
     *
     * @return the number of rows written
     * @throws InputException if the data lacks a column, or cannot be read
     */
    public long write(Data data, Path file, Listener listener) {
        return InputException.from(() -> write(data, Destination.file(file), listener));
    }

    /** The same as CSV to a stream, which is left open. */
    public long write(Data data, OutputStream csv, Listener listener) {
        return InputException.from(() -> write(data, Destination.stream(csv, false), listener));
    }

    private long write(Data data, Destination destination, Listener listener) {
        Destination to = destination.withVerbatim(verbatim);
        Transform transform = new Transform(model, whiten, inverse, threads);
        if (!data.names().isEmpty()) {
            return transform.run(data.names(), data.options(), to, listener::notice);
        }
        try (Table table = data.openRows()) {
            return transform.run(table, data.options(), to, listener::notice);
        }
    }
}
