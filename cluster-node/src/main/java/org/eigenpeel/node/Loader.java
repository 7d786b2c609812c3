package org.eigenpeel.node;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.Gaps;
import org.eigenpeel.formats.Input;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.Tables;
import org.eigenpeel.formats.store.RowStore;
import org.eigenpeel.protocol.Reply;
import org.eigenpeel.protocol.ShardCommand;
import org.eigenpeel.solver.moments.Accumulator;
import org.eigenpeel.solver.moments.Moments;
import org.eigenpeel.solver.operator.SymmetryCheck;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.OperatorKind;

/** One pass over a node's share of the input, which leaves in a {@link Holding} whatever the plan's operator needs. */
final class Loader {
    private final Station station;
    private final ShardCommand.Portion portion;
    private final Holding holding;
    private final Input input;

    Loader(Station station, ShardCommand.Portion portion, Holding holding) {
        this.station = station;
        this.portion = portion;
        this.holding = holding;
        Input given = station.host().given().get(station.attempt().job());
        if (given == null) {
            Table table = Tables.open(portion.inputs(), portion.options());
            holding.own(table::close);
            input = table;
        } else {
            input = given;
        }
    }

    Reply count(ShardCommand.Count order) {
        Gaps.ColumnSums sums = Gaps.sums(open((Table) input));
        return new Reply.Counted(
                station.attempt(), order.pass(), station.node(), sums.rows(), sums.present(), sums.sum());
    }

    Reply load(ShardCommand.Load order) {
        Reply.Survey survey;
        if (input instanceof Table table) {
            holding.begin(order, table.shape().columns());
            survey = order.kind() == OperatorKind.MATRIX ? loadMatrix(table) : loadRows(table, order);
        } else {
            GivenOperator operator = new GivenOperator((Input.Products) input);
            holding.begin(order, operator.size());
            holding.keepOperator(operator);
            survey = new Reply.Survey(Moments.NONE, operator.probe(), 0, 0, 0, 0, List.of());
        }
        return new Reply.Loaded(station.attempt(), order.pass(), station.node(), survey);
    }

    private Reply.Survey loadRows(Table table, ShardCommand.Load order) {
        BlockReader reader = order.fill() == null ? open(table) : Gaps.fill(open(table), order.fill());
        boolean covariance = order.kind() == OperatorKind.COVARIANCE;
        Accumulator[] sums = new Accumulator[station.lanes().count()];
        Arrays.setAll(sums, lane -> new Accumulator(holding.size(), covariance));
        try {
            if (order.kind() == OperatorKind.STREAM && table.onePass()) {
                holding.keepPipe(reader).peek(2).forEach(sums[0]::add);
                return new Reply.Survey(sums[0].moments(), 0, 0, 0, 0, 0, List.of());
            }
            RowStore store = covariance ? null : holding.openStore();
            Moments[] parts = new Moments[sums.length];
            Pass pass = new Pass(station, reader);
            pass.run(
                    (block, firstRow) -> {
                        if (store != null) {
                            store.add(block, firstRow, reader.region());
                        }
                    },
                    (block, lane) -> sums[lane].add(block),
                    lane -> parts[lane] = sums[lane].moments());
            long start = System.nanoTime();
            Moments moments = Arrays.stream(parts).reduce(Moments.NONE, Moments::plus);
            holding.keepRowCount(moments.rows());
            double solveSeconds = pass.workSeconds() + (System.nanoTime() - start) / 1e9;
            return new Reply.Survey(
                    moments,
                    0,
                    reader.droppedRows(),
                    store == null ? 0 : store.bytesOnDisk(),
                    pass.readSeconds(),
                    solveSeconds,
                    reader.notices());
        } finally {
            Arrays.stream(sums).forEach(Accumulator::close);
        }
    }

    // Symmetry is a property of the whole, so every node looks at all the rows, though it keeps only its share.
    private Reply.Survey loadMatrix(Table table) {
        int size = holding.size();
        BlockReader reader = table.read(Share.WHOLE);
        holding.own(reader::close);
        RowStore store = holding.openStore();
        SymmetryCheck check = new SymmetryCheck(size);
        AtomicLong blocks = new AtomicLong();
        Pass pass = new Pass(station, reader);
        pass.run(
                (block, firstRow) -> {
                    if (firstRow + block.rows() > size) {
                        throw MatrixFaults.notSquare(table, "more than " + size);
                    }
                    check.add(block, (int) firstRow);
                    if (blocks.getAndIncrement() % portion.share().count()
                            == portion.share().index()) {
                        store.add(block, firstRow, reader.region());
                    }
                },
                (block, lane) -> {},
                lane -> {});
        if (pass.rows() != size) {
            throw MatrixFaults.notSquare(table, String.valueOf(pass.rows()));
        }
        MatrixFaults.requireSymmetric(table, check);
        return new Reply.Survey(Moments.NONE, check.norm(), 0, store.bytesOnDisk(), pass.readSeconds(), 0, List.of());
    }

    private BlockReader open(Table table) {
        BlockReader reader = portion.split()
                ? table.read(portion.share())
                : new DealtReader(table.read(Share.WHOLE), portion.share());
        holding.own(reader::close);
        return reader;
    }
}
