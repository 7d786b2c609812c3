package org.eigenpeel.formats;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eigenpeel.formats.RowSample.Coverage;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.ReadOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RowSampleTest {
    private static final int ROWS = 32_000;

    @TempDir
    Path temp;

    /** Row i is named ri, and its first cell is i + 0.5. */
    private Table table(int rows) throws IOException {
        String text = IntStream.range(0, rows)
                .mapToObj(i -> "r" + i + "," + i + ".5," + i % 7 + "\n")
                .collect(Collectors.joining("", "name,a,b\n", ""));
        return Tables.open(
                List.of(Files.writeString(temp.resolve("rows.csv"), text).toString()), ReadOptions.DEFAULTS);
    }

    private static void readAll(Table table, Share share) {
        try (BlockReader reader = table.read(share)) {
            Gaps.sums(reader, Room.NEW_EACH_TIME);
        }
    }

    private static List<Integer> numbers(RowSample sample) {
        double[] cells = new double[2];
        return sample.rows().stream()
                .map(row -> {
                    row.cells().copyRow(0, cells);
                    assertThat(row.labels()).containsExactly("r" + (int) cells[0]);
                    return (int) cells[0];
                })
                .toList();
    }

    private static void assertEven(RowSample sample) {
        List<Integer> numbers = numbers(sample);
        assertThat(sample.coverage()).isEqualTo(Coverage.SPREAD);
        assertThat(numbers).isSorted().doesNotHaveDuplicates().hasSizeBetween(1800, 2000);
        assertThat(numbers.stream()
                        .collect(Collectors.groupingBy(i -> i * 4 / ROWS, Collectors.counting()))
                        .values())
                .hasSize(4)
                .allMatch(count -> count > 400 && count < 600);
        assertThat(numbers.stream()
                        .collect(Collectors.groupingBy(i -> i % 4, Collectors.counting()))
                        .values())
                .hasSize(4)
                .allMatch(count -> count > 400 && count < 600);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void aPassLeavesAnEvenSampleHoweverItIsSharedOrRepeated(int shares) throws IOException {
        try (SampledTable table = new SampledTable(table(ROWS))) {
            try (BlockReader abandoned = table.read(Share.WHOLE)) {
                abandoned.next();
            }
            assertThat(table.sample(ROWS)).isNull();
            for (int turn = 2 * shares; turn > 0; turn--) {
                readAll(table, new Share(turn % shares, shares));
            }
            assertEven(requireNonNull(table.sample(ROWS)));
        }
    }

    @Test
    void seekingGivesAnEvenSample() throws IOException {
        try (Table table = table(ROWS)) {
            assertEven(RowSample.read(table));
        }
    }

    @Test
    void aSmallTableIsKeptWhole() throws IOException {
        try (SampledTable table = new SampledTable(table(2000))) {
            for (RowSample sample : List.of(RowSample.read(table), requireNonNull(table.sample(2000)))) {
                assertThat(sample.coverage()).isEqualTo(Coverage.ALL);
                assertThat(numbers(sample))
                        .isEqualTo(IntStream.range(0, 2000).boxed().toList());
            }
        }
    }

    @Test
    void longRowsAreBoundedByTheirBytes() {
        try (SampledTable table = new SampledTable(Tables.of(new double[100][40_000], ReadOptions.DEFAULTS))) {
            readAll(table, Share.WHOLE);
            for (RowSample sample : List.of(requireNonNull(table.sample(100)), RowSample.read(table))) {
                assertThat(sample.rows()).hasSize((16 << 20) / (8 * 40_000));
            }
        }
    }
}
