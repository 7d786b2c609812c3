package org.eigenpeel.node;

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
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.moments.Accumulator;
import org.eigenpeel.solver.moments.ColumnSurvey;
import org.eigenpeel.solver.moments.Moments;
import org.eigenpeel.solver.moments.Rounding;
import org.eigenpeel.solver.moments.Scaling;
import org.eigenpeel.solver.operator.KernelWarmUp;
import org.eigenpeel.solver.operator.Matrix;
import org.eigenpeel.solver.operator.Route;
import org.eigenpeel.solver.operator.SymmetryCheck;
import org.eigenpeel.solver.rows.ColumnBlocks;
import org.eigenpeel.solver.rows.ColumnReader;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.Missing;
import org.jspecify.annotations.Nullable;

/** One pass over a node's share of the input, which leaves in a {@link ShardData} whatever the plan's route needs. */
final class Loader {

    private final NodeAttempt node;
    private final ShardCommand.Portion portion;
    private final ShardData data;
    private final Arena arena;
    private final Input input;

    Loader(NodeAttempt node, ShardCommand.Portion portion, ShardData data) {
        this.node = node;
        this.portion = portion;
        this.data = data;
        arena = data.temporary();
        Input given = node.services().given().get(node.attempt().job());
        if (given == null) {
            Table table = Tables.open(portion.inputs(), portion.options());
            arena.onClose(table::close);
            input = table;
        } else {
            input = given;
        }
    }

    Reply count(ShardCommand.Count order, CountedRows kept) {
        Table table = (Table) input;
        BlockReader reader = open(table);
        List<Gaps.Counter> counters =
                node.lanes().each(() -> new Gaps.Counter(table.shape().columns()));
        kept.end(new Pass(node, reader, table.onePass()).run((rows, firstRow, lane) -> {
            Runnable keep = kept.add(rows, firstRow, reader.region());
            return () -> {
                keep.run();
                counters.get(lane).add(rows);
            };
        }));
        Gaps.ColumnSums sums = counters.stream()
                .map(Gaps.Counter::sums)
                .reduce(Gaps.ColumnSums::plus)
                .orElseThrow();
        return new Reply.Counted(order.pass(), node.node(), sums.rows(), sums.present(), sums.sum(), sums.mass());
    }

    Reply load(ShardCommand.Load order, @Nullable CountedRows counted) {
        Reply.Survey survey;
        if (input instanceof Table table) {
            data.begin(order, table.shape().columns(), table.shape().sparse());
            KernelWarmUp.beginFor(table.shape(), order.route(), order.vectors());
            if (order.route() == Route.MATRIX) {
                survey = loadMatrix(table.asMatrix());
            } else {
                survey = order.route().isByColumns(table.shape().sparse())
                        ? loadColumns(table, order)
                        : loadRows(table, counted == null ? open(table) : counted.read(), order);
            }
        } else {
            GivenOperator operator = new GivenOperator((Input.Products) input, 1);
            data.begin(order, operator.size(), false);
            data.keepOperator(operator);
            SymmetryCheck.Findings size =
                    new SymmetryCheck.Findings(operator.size(), new double[1], new double[] {operator.probe()}, false);
            survey = new Reply.Survey(Moments.NONE, size, new int[0], Reply.Reading.NONE);
        }
        return new Reply.Loaded(order.pass(), node.node(), survey);
    }

    private Reply.Survey loadRows(Table table, BlockReader source, ShardCommand.Load order) {
        BlockReader reader = order.fill() == null ? source : Gaps.fill(source, order.fill(), row -> {});
        List<Accumulator> sums = data.openSums();
        Reply.Reading reading = Reply.Reading.NONE;
        if (order.route() == Route.STREAM && table.onePass()) {
            data.keepPipe(reader).peek(2).forEach(sums.get(0)::add);
        } else {
            long cells = table.shape().rows() * data.columns() / portion.share().count();
            RowStore store = order.route() == Route.COVARIANCE
                    ? null
                    : data.openStore(data.keepsCopy() ? Float.BYTES * cells : 0);
            reading = new Pass(node, reader, table.onePass()).run((rows, firstRow, lane) -> {
                Runnable keep = store == null ? () -> {} : store.add(rows, firstRow, reader.region());
                return () -> {
                    keep.run();
                    sums.get(lane).add(rows);
                };
            });
        }
        return new Reply.Survey(
                sums.stream().map(Accumulator::moments).reduce(Moments.NONE, Moments::plus),
                sums.stream().map(Accumulator::rounding).reduce(Rounding.NONE, Rounding::plus),
                null,
                new int[0],
                reading);
    }

    private Reply.Survey loadColumns(Table table, ShardCommand.Load order) {
        ColumnReader columns = portion.direct() ? table.byColumns() : null;
        Reply.Reading reading = Reply.Reading.NONE;
        double[] weights = null;
        long budget = order.route().formsMatrix() ? 0 : order.budget();
        if (columns == null) {
            BlockReader reader = read(table, Share.WHOLE);
            RowStore store = data.openStore(0);
            reading = new Pass(node, reader, table.onePass())
                    .run((rows, firstRow, lane) -> store.add(rows, firstRow, reader.region()));
            columns = store.byColumns();
            weights = store.weights();
            budget = 0;
        }
        int rows = columns.rows();
        if (rows < 2 || rows > order.mostRows()) {
            return new Reply.Survey(Moments.blank(rows, rows, 0), null, new int[0], reading);
        }
        long start = System.nanoTime();
        int from = (int) portion.share().from(data.columns());
        int to = (int) portion.share().to(data.columns());
        ColumnBlocks blocks = data.keepsCopy()
                ? ColumnBlocks.toCopy(columns, from, to, node.lanes(), arena)
                : new ColumnBlocks(columns, weights, from, to, budget, node.lanes(), arena);
        ColumnSurvey survey = new ColumnSurvey(
                blocks,
                new Scaling(order.settings(), table.columnWeights()),
                portion.options().missingPolicy() == Missing.MEAN);
        if (data.keepsCopy()) {
            survey.keepCopy(arena);
        }
        AtomicLong done = new AtomicLong();
        ReadingProgress progress = new ReadingProgress(node);
        survey.run(
                order.route().formsMatrix(),
                node.lanes(),
                arena,
                count -> progress.tell(done.addAndGet(count) * rows / data.columns()));
        data.keepColumns(new SurveyedColumns(blocks, survey));
        return new Reply.Survey(
                survey.moments(),
                null,
                survey.missing(),
                new Reply.Reading(
                        reading.droppedRows(),
                        reading.notices(),
                        reading.readSeconds() + survey.readSeconds(),
                        (System.nanoTime() - start) / 1e9 - survey.readSeconds()));
    }

    /** One triangle is kept in the hope that the other mirrors it, unless the rows could not be read again. */
    private Reply.Survey loadMatrix(Table table) {
        boolean triangle = Matrix.suitsTriangle(data.columns(), table.shape().sparse())
                && portion.share().count() == 1
                && !table.onePass();
        Reply.Survey survey = loadMatrix(table, triangle);
        return triangle && !data.isMirrored() ? loadMatrix(table, false) : survey;
    }

    /** Where a share cannot be read by itself, its rows' numbers are known only from reading all before them. */
    private Reply.Survey loadMatrix(Table table, boolean triangle) {
        int size = data.columns();
        Share share = portion.share();
        BlockReader reader = read(table, portion.direct() ? share : Share.WHOLE);
        long offset = portion.direct() ? share.from(table.shape().rows()) : 0;
        RowStore store = data.openStore(0);
        List<SymmetryCheck> checks = node.lanes().each(() -> new SymmetryCheck(size));
        AtomicLong blocks = new AtomicLong();
        Reply.Reading reading = new Pass(node, reader, table.onePass()).run((rows, firstRow, lane) -> {
            if (offset + firstRow + rows.rows() > size) {
                throw SymmetryCheck.notSquare(table.name(), "more than " + size, size);
            }
            if (!portion.direct() && blocks.getAndIncrement() % share.count() != share.index()) {
                return () -> {};
            }
            int needed = triangle ? (int) firstRow + rows.rows() : size;
            Runnable keep = store.add(rows, offset + firstRow, reader.region(), needed);
            return () -> {
                keep.run();
                checks.get(lane).add(rows.block(), (int) (offset + firstRow));
            };
        });
        SymmetryCheck.Findings findings = checks.stream()
                .map(SymmetryCheck::findings)
                .reduce(SymmetryCheck.Findings::plus)
                .orElseThrow();
        data.keepSymmetry(findings);
        return new Reply.Survey(Moments.NONE, findings, new int[0], reading);
    }

    private BlockReader open(Table table) {
        return portion.direct()
                ? read(table, portion.share())
                : new DealtReader(read(table, Share.WHOLE), portion.share());
    }

    /** On a lane, since a table may parse all its text before it gives a row. */
    private BlockReader read(Table table, Share share) {
        BlockReader reader = node.lanes().call(() -> table.read(share));
        arena.onClose(reader::close);
        return reader;
    }
}
