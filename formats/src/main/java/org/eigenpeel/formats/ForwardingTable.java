package org.eigenpeel.formats;

import java.util.List;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.ReadOptions;
import org.jspecify.annotations.Nullable;

/** A table that changes one aspect of another. */
abstract class ForwardingTable implements Table {
    final Table inner;

    ForwardingTable(Table inner) {
        this.inner = inner;
    }

    @Override
    public String name() {
        return inner.name();
    }

    @Override
    public Shape shape() {
        return inner.shape();
    }

    @Override
    public BlockReader read(Share share) {
        return inner.read(share);
    }

    @Override
    public boolean splittable() {
        return inner.splittable();
    }

    @Override
    public boolean onePass() {
        return inner.onePass();
    }

    @Override
    public ReadOptions settle(ReadOptions given) {
        return inner.settle(given);
    }

    @Override
    public List<String> notices() {
        return inner.notices();
    }

    @Override
    public List<String> labelNames() {
        return inner.labelNames();
    }

    @Override
    public double @Nullable [] columnWeights() {
        return inner.columnWeights();
    }

    @Override
    public String columnName(int column) {
        return inner.columnName(column);
    }

    @Override
    public boolean hasLines() {
        return inner.hasLines();
    }

    @Override
    public boolean mayHaveSummaries() {
        return inner.mayHaveSummaries();
    }

    @Override
    public Table asMatrix() {
        return inner.asMatrix();
    }

    @Override
    public void close() {
        inner.close();
    }
}
