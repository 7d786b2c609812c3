package org.eigenpeel.coordinator.job;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import org.eigenpeel.formats.Table;
import org.eigenpeel.protocol.Reply;
import org.eigenpeel.protocol.ShardCommand;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.Operator;
import org.eigenpeel.solver.moments.Moments;
import org.eigenpeel.solver.moments.Rounding;
import org.eigenpeel.solver.moments.Scaling;
import org.eigenpeel.solver.moments.Standardisation;
import org.eigenpeel.solver.operator.SymmetryCheck;
import org.eigenpeel.solver.result.Eigenpairs;
import org.eigenpeel.solver.result.UnweightedColumns;
import org.eigenpeel.solver.settings.Which;
import org.jspecify.annotations.Nullable;

/**
 * The eigenproblem that the input turned out to pose.
 *
 * @param standard null for a matrix
 * @param variances Σ's diagonal; empty for a matrix
 * @param mostComponents as many as the data has
 * @param rounding the error in Σ, times the divisor
 */
record Eigenproblem(
        ShardCommand.Operand operand,
        @Nullable Standardisation standard,
        double[] variances,
        int mostComponents,
        Rounding rounding) {

    /** Merges the shards' findings, refuses what cannot be solved, and tells the user what stands out. */
    static Eigenproblem of(PlannedAttempt planned, List<Reply.Survey> surveys) {
        // Nodes that take shares of the columns have all read the same rows.
        planned.log()
                .addReadings(surveys.stream()
                        .limit(planned.isByColumns() ? 1 : surveys.size())
                        .map(Reply.Survey::reading)
                        .toList());
        return planned.settings().matrix() ? ofMatrix(planned, surveys) : ofData(planned, surveys);
    }

    private static Eigenproblem ofMatrix(PlannedAttempt planned, List<Reply.Survey> surveys) {
        int size = planned.shape().columns();
        SymmetryCheck.Findings findings = surveys.stream()
                .map(survey -> requireNonNull(survey.symmetry()))
                .reduce(SymmetryCheck.Findings::plus)
                .orElseThrow();
        boolean rounded =
                planned.input() instanceof Table table && MatrixFaults.differsByRounding(table.asMatrix(), findings);
        if (rounded) {
            planned.log()
                    .notice(
                            "The matrix differs from its transpose by float32 rounding, so the average of the two is used.");
        }
        double unit = Operator.unitFor(findings.norm()) * (planned.settings().which() == Which.SMALLEST ? -1 : 1);
        return new Eigenproblem(
                new ShardCommand.Operand(size, unit, null, rounded), null, new double[0], size, Rounding.NONE);
    }

    private static Eigenproblem ofData(PlannedAttempt planned, List<Reply.Survey> surveys) {
        int size = planned.shape().columns();
        List<Moments> parts = surveys.stream().map(Reply.Survey::moments).toList();
        Moments moments = planned.isByColumns()
                ? Moments.sideBySide(parts)
                : parts.stream().reduce(Moments.NONE, Moments::plus);
        String name = planned.table().name();
        if (moments.rows() < 2) {
            throw new BadInputException(name + " has " + (moments.rows() == 0 ? "no rows" : "only one row")
                    + (surveys.stream().anyMatch(survey -> survey.reading().droppedRows() > 0)
                            ? " without missing cells"
                            : "")
                    + ", and a variance needs at least two");
        }
        if (planned.isPiped()) {
            // These were only the first rows: a column that is constant so far need not stay so.
            Scaling scaling = new Scaling(planned.settings(), planned.table().columnWeights());
            Standardisation first = Standardisation.of(moments, scaling, planned.table()::columnName);
            Arrays.setAll(first.weight(), scaling::givenWeight);
            return new Eigenproblem(
                    new ShardCommand.Operand(size, Operator.unitFor(first.trace()), first, false),
                    first,
                    new double[0],
                    size,
                    Rounding.NONE);
        }
        Integer wanted = planned.settings().components();
        if (wanted != null && wanted > moments.rows()) {
            throw new BadInputException("-k " + wanted + " is more than the " + moments.rows() + " rows of " + name
                    + "; give -k from 1 to " + Math.min(size, moments.rows()));
        }
        // Arrays.equals is quick on a million columns even in a cold JVM, and most tables have no gaps.
        if (surveys.stream().anyMatch(survey -> !Arrays.equals(survey.filled(), new int[survey.filled().length]))) {
            ColumnNotices.filled(
                    planned,
                    moments.rows(),
                    surveys.stream()
                            .flatMapToInt(survey -> Arrays.stream(survey.filled()))
                            .asLongStream()
                            .toArray());
        }
        return ofMoments(
                planned, moments, surveys.stream().map(Reply.Survey::rounding).reduce(Rounding.NONE, Rounding::plus));
    }

    static Eigenproblem ofMoments(PlannedAttempt planned, Moments moments, Rounding rounding) {
        Standardisation standard = Standardisation.of(
                moments, new Scaling(planned.settings(), planned.table().columnWeights()), planned.table()::columnName);
        double[] variances = standard.variances(moments);
        ColumnNotices.describe(planned, standard, variances);
        int size = planned.plan().route().isShortSide() ? Math.toIntExact(moments.rows()) : variances.length;
        ShardCommand.Operand operand = new ShardCommand.Operand(
                size, Operator.unitFor(standard.trace()), planned.isByColumns() ? null : standard, false);
        return new Eigenproblem(
                operand, standard, variances, (int) Math.min(variances.length, moments.rows()), rounding);
    }

    UnweightedColumns unweighted() {
        return new UnweightedColumns(standard == null ? new double[0] : standard.weight());
    }

    /** The pairs with residuals that hold against the exact Σ, and not just against the one that was summed. */
    Eigenpairs allowForRounding(Eigenpairs pairs) {
        double toUnits = requireNonNull(standard).divisor() * unit();
        double[] residuals = new double[pairs.residuals().length];
        Arrays.setAll(residuals, k -> pairs.residuals()[k] + rounding.boundFor(pairs.vectors()[k]) / toUnits);
        return pairs.withResiduals(residuals);
    }

    double unit() {
        return operand.unit();
    }
}
