package org.eigenpeel.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.eigenpeel.coordinator.job.Job;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.Tables;
import org.eigenpeel.formats.source.DescribedTable;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.Reference;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.settings.Missing;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.Resources;
import org.eigenpeel.solver.settings.SolverSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How often a job reads its input, and that the answer does not depend on it. */
class ReadingPassesTest extends EngineTestBase {
    private final AtomicInteger passes = new AtomicInteger();

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"3000, 20, text, 1", "3000, 20, sparse, 1", "30, 200, text, 1", "3000, 20, <f8, 2"})
    void rowsWithGapsAreParsedOnce(int rows, int columns, String type, int expected) throws IOException {
        RowsCase problem = withGaps(rows, columns, type);
        assertSolves(problem, forced(rows < columns ? "gram" : "covariance", 1, () -> solve(engine, problem, 1)));
        assertThat(passes).hasValue(expected);
    }

    @Test
    void keptRowsKeepTheirWeightsAndNotices() throws IOException {
        double[][] rows = Reference.graded(3000, 12, 1);
        double[][] stored = Reference.map(rows, cell -> cell);
        stored[5][0] = Double.NaN;
        for (int i = 1; i < stored.length; i += 50) {
            stored[i][1] = -999;
        }
        Path file = Files.writeString(folder.resolve("rows.csv"), Forms.csv(stored));
        ReadOptions reading = new RowsCase("weights", "text", rows)
                .weighingRows()
                .withGaps(Missing.MEAN)
                .reading(folder);
        Solution kept = solve(engine, file, reading, top(3), 1);
        assertThat(passes).hasValue(1);
        try (LocalEngine noRoom = new LocalEngine(new Resources(1 << 20, 2))) {
            Solution readAgain = solve(noRoom, file, reading, top(3), 1);
            assertThat(passes).hasValue(3);
            assertThat(kept.mean()).containsExactly(readAgain.mean());
            assertThat(kept.run().notices()).anyMatch(notice -> notice.contains("-999"));
            assertThat(readAgain.run().notices()).containsAll(kept.run().notices());
        }
    }

    @Test
    void rowsThatOutgrowTheirRoomAreReadAgain() throws IOException {
        RowsCase problem = withGaps(3000, 20, "text");
        try (LocalEngine noRoom = new LocalEngine(new Resources(1 << 20, 2))) {
            assertSolves(problem, solve(noRoom, problem, 1));
        }
        assertThat(passes).hasValue(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"text", "sparse"})
    void aGramMatrixIsNotFormedForFarMoreRowsThanWereGuessed(String type) throws IOException {
        RowsCase problem = new RowsCase("guessed", type, Reference.graded(900, 600, 2));
        assertThatThrownBy(() -> forced("gram", 1, () -> solve(engine, problem, 30)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("No route suits");
    }

    @Test
    void theJobIsThenPlannedAgain() throws IOException {
        double[][] rows = Reference.map(Reference.graded(1000, 900, 2), cell -> Math.rint(100 * cell));
        RowsCase problem = new RowsCase("guessed", "text", rows);
        Solution solution = solve(engine, problem, 30);
        assertThat(passes).hasValue(2);
        assertThat(solution.run().plan()).doesNotContain("Gram");
        assertSolves(problem, solution);
    }

    private static RowsCase withGaps(int rows, int columns, String type) {
        return new RowsCase("gaps", type, Reference.graded(rows, columns, 1)).withGaps(Missing.MEAN);
    }

    private static void assertSolves(RowsCase problem, Solution solution) {
        Reference.assertSolves(
                solution, problem.expected().matrix(), problem.expected().values());
    }

    private Solution solve(LocalEngine on, RowsCase problem, int rowsPerGuessed) {
        try {
            return solve(on, problem.write(folder), problem.reading(folder), problem.settings, rowsPerGuessed);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Solution solve(
            LocalEngine on, Path file, ReadOptions reading, SolverSettings.Builder settings, int rowsPerGuessed) {
        List<String> inputs = List.of(file.toString());
        Table table = Tables.open(inputs, reading);
        Shape shape = table.shape();
        Shape guess = new Shape(
                shape.rows() / rowsPerGuessed,
                shape.columns(),
                shape.sparse(),
                shape.bytes() / rowsPerGuessed,
                shape.columnNames(),
                shape.imageShape());
        DescribedTable.Rows counting = share -> {
            passes.incrementAndGet();
            return table.read(share);
        };
        return solve(
                on,
                new DescribedTable(table.name(), guess, List.of(), List.of(), false, counting, table::close),
                new Job("test", inputs, reading, settings.build(), null, null));
    }
}
