package org.eigenpeel.coordinator.job;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.eigenpeel.formats.Table;
import org.eigenpeel.protocol.Reply;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.Operator;
import org.eigenpeel.solver.moments.Moments;
import org.eigenpeel.solver.moments.Standardisation;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.settings.OperatorKind;
import org.jspecify.annotations.Nullable;

/**
 * The eigenproblem that the rows turned out to pose.
 *
 * @param standard null for a matrix
 * @param covariance packed, when the plan forms it
 * @param unit the power of two that brings Σ near 1
 * @param mostComponents as many as the data has
 */
record Problem(@Nullable Standardisation standard, double @Nullable [] covariance, double unit, int mostComponents) {
    private static final int NAMES_LISTED = 10;
    private static final double DOMINANT_SHARE = 0.9;

    /** Merges the shards' findings, refuses what cannot be solved, and tells the user what stands out. */
    static Problem of(PlannedAttempt planned, List<Reply.Survey> surveys) {
        AttemptLog log = planned.log();
        log.addSeconds(
                surveys.stream().mapToDouble(Reply.Survey::readSeconds).max().orElseThrow(),
                surveys.stream().mapToDouble(Reply.Survey::solveSeconds).max().orElseThrow());
        int size = planned.shape().columns();
        OperatorKind kind = planned.plan().kind();
        if (kind == OperatorKind.MATRIX || kind == OperatorKind.GIVEN) {
            return new Problem(null, null, Operator.unitFor(surveys.get(0).norm()), size);
        }
        long dropped = surveys.stream().mapToLong(Reply.Survey::droppedRows).sum();
        log.noticeDropped(dropped);
        surveys.stream().flatMap(survey -> survey.notices().stream()).distinct().forEach(log::notice);
        Moments moments = surveys.stream().map(Reply.Survey::moments).reduce(Moments.NONE, Moments::plus);
        String name = ((Table) planned.input()).name();
        if (moments.rows() < 2) {
            throw new BadInputException(name + " has " + (moments.rows() == 0 ? "no rows" : "only one row")
                    + (dropped > 0 ? " without missing cells" : "") + ", and a variance needs at least two");
        }
        Standardisation standard = Standardisation.of(moments, planned.settings(), planned.shape());
        double unit = Operator.unitFor(standard.trace());
        if (planned.isPiped()) {
            // These were only the first rows: a column that is constant so far need not stay so.
            double[] ones = DoubleStream.generate(() -> 1).limit(size).toArray();
            return new Problem(
                    new Standardisation(moments.rows(), standard.mean(), ones, standard.trace()), null, unit, size);
        }
        Integer wanted = planned.settings().components();
        if (wanted != null && wanted > moments.rows()) {
            throw new BadInputException("-k " + wanted + " is more than the " + moments.rows() + " rows of " + name
                    + "; give -k from 1 to " + Math.min(size, moments.rows()));
        }
        describe(planned, moments, standard);
        return new Problem(standard, kind == OperatorKind.COVARIANCE ? standard.covariance(moments) : null, unit, (int)
                Math.min(size, moments.rows()));
    }

    static void describe(PlannedAttempt planned, Moments moments, Standardisation standard) {
        Shape shape = planned.shape();
        AttemptLog log = planned.log();
        if (standard.trace() == 0) {
            log.notice(
                    "The data has no variance: all rows are the same, so every eigenvalue is 0 and the components mean nothing.");
        } else if (planned.settings().scale()) {
            int[] constant = IntStream.range(0, shape.columns())
                    .filter(j -> !moments.varies()[j])
                    .toArray();
            if (constant.length > 0) {
                log.notice("Constant, so given no weight: column" + (constant.length == 1 ? " " : "s ")
                        + Arrays.stream(constant)
                                .limit(NAMES_LISTED)
                                .mapToObj(shape::nameOf)
                                .collect(Collectors.joining(", "))
                        + (constant.length > NAMES_LISTED
                                ? " and " + (constant.length - NAMES_LISTED) + " more."
                                : "."));
            }
        } else if (shape.columns() > 1) {
            double[] squares = moments.squares();
            double total = Arrays.stream(squares).sum();
            IntStream.range(0, squares.length)
                    .filter(j -> squares[j] > DOMINANT_SHARE * total)
                    .forEach(j -> log.notice(String.format(
                            Locale.ROOT,
                            "Column %s holds %.1f%% of the variance. If the columns have different units, use --scale.",
                            shape.nameOf(j),
                            100 * squares[j] / total)));
        }
    }
}
