package org.eigenpeel.formats.source;

import java.io.IOException;
import java.util.List;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.Table;
import org.eigenpeel.solver.rows.ColumnReader;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.Share;
import org.jspecify.annotations.Nullable;

/** A table whose description is fixed when it is opened, and whose rows come from a function. */
public record DescribedTable(
        String name,
        Shape shape,
        List<String> labelNames,
        List<String> notices,
        boolean splittable,
        Rows rows,
        @Nullable ColumnReader byColumns,
        Runnable release)
        implements Table {

    /** Starts a pass. */
    public interface Rows {
        BlockReader read(Share share) throws IOException;
    }

    public DescribedTable(
            String name, Shape shape, List<String> labelNames, List<String> notices, boolean splittable, Rows rows) {
        this(name, shape, labelNames, notices, splittable, rows, () -> {});
    }

    public DescribedTable(
            String name,
            Shape shape,
            List<String> labelNames,
            List<String> notices,
            boolean splittable,
            Rows rows,
            Runnable release) {
        this(name, shape, labelNames, notices, splittable, rows, null, release);
    }

    @Override
    public BlockReader read(Share share) {
        try {
            return rows.read(share);
        } catch (IOException e) {
            throw Faults.unreadable(name, e);
        }
    }

    @Override
    public void close() {
        release.run();
    }
}
