package org.eigenpeel.formats.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.columns.Contents;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.settings.Missing;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Rows, columns and cells that are no measurements, among seeded rows that are. */
class OddRowsTest extends CsvFiles {
    private static double[][] rows(int count, int columns, long seed) {
        Random random = new Random(seed);
        double[][] rows = new double[count][columns];
        for (double[] row : rows) {
            Arrays.setAll(row, j -> Math.round(500 + 100 * (j % 3 + 1) * random.nextGaussian()) / 10.0);
        }
        return rows;
    }

    private static String line(String name, int columns, IntToDoubleFunction cell) {
        return name
                + IntStream.range(0, columns)
                        .mapToObj(j -> "," + (float) cell.applyAsDouble(j))
                        .collect(Collectors.joining())
                + "\n";
    }

    private static String header(int columns) {
        return "name" + IntStream.range(0, columns).mapToObj(j -> ",c" + j).collect(Collectors.joining()) + "\n";
    }

    private static String body(double[][] rows) {
        return IntStream.range(0, rows.length)
                .mapToObj(i -> line("s" + i, rows[i].length, j -> rows[i][j]))
                .collect(Collectors.joining());
    }

    private static String sums(String name, double[][] rows, double factor) {
        return line(
                name,
                rows[0].length,
                j -> factor * Arrays.stream(rows).mapToDouble(row -> row[j]).sum());
    }

    /** Answers a fault in a share by reading the whole, as a cluster does. */
    private Contents inShares(String text) {
        try (Table table = Contents.open(write(text), Contents.options())) {
            try {
                return Contents.of(table, 3);
            } catch (BadInputException needsTheWhole) {
                return Contents.of(table, 1);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"Total", "All", "", "Grand Total:", "Gesamt", "United States"})
    void aLastRowOfSumsIsLeftOut(String name) {
        for (int[] size : new int[][] {{6, 3}, {50, 4}, {30, 300}, {6144, 3}, {7000, 5}}) {
            double[][] rows = rows(size[0], size[1], 1);
            String text = header(size[1]) + body(rows) + sums(name, rows, 1);
            assertThat(read(text).rows()).isDeepEqualTo(rows);
            assertThat(read(text).notices()).contains("Left out as a summary", "line " + (size[0] + 2));
            assertThat(inShares(text).rows()).isDeepEqualTo(rows);
        }
    }

    @Test
    void soAreMeansSubtotalsAndTheStatisticsBesideThem() {
        double[][] rows = rows(40, 4, 2);
        double[][] upper = Arrays.copyOf(rows, 15);
        double[][] lower = Arrays.copyOfRange(rows, 15, 40);
        for (String text : List.of(
                body(rows) + sums("Mean", rows, 1 / 40.0),
                body(rows) + sums("", rows, 1 / 40.0),
                body(rows) + "\n" + sums("", rows, 1),
                body(rows) + line("min", 4, j -> 1) + sums("average", rows, 1 / 40.0) + line("Std. dev", 4, j -> 9),
                body(upper)
                        + sums("Subtotal", upper, 1)
                        + body(lower)
                        + sums("Subtotal", lower, 1)
                        + sums("Total", rows, 1),
                body(upper) + sums("", upper, 1) + body(lower) + sums("", lower, 1))) {
            assertThat(read(header(4) + text).rows()).isDeepEqualTo(rows);
            assertThat(inShares(header(4) + text).rows()).isDeepEqualTo(rows);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {20, 5000})
    void aSumAboveTheRowsIsQuestioned(int count) {
        double[][] rows = rows(count, 4, 3);
        String text = header(4) + sums("World, all", rows, 1).replace("World, all", "\"World, all\"") + body(rows);
        assertThatThrownBy(() -> inShares(text)).hasMessageContainingAll("line 2", "--exclude-rows '\"World, all\"'");
        assertThat(read(text, Contents.options().excludeRows(List.of("world, all")))
                        .rows())
                .isDeepEqualTo(rows);
    }

    @Test
    void aRowFarFromTheRestIsNamedAndCanBeLeftOut() {
        for (int[] size : new int[][] {{30, 4}, {9000, 60}}) {
            double[][] rows = rows(size[0], size[1], 4);
            int odd = size[0] - 7;
            Arrays.setAll(rows[odd], j -> 1000 * rows[odd][j]);
            String text = header(size[1]) + body(rows);
            assertThat(read(text).notices()).contains("line " + (odd + 2), "--exclude-rows 's" + odd + "'");
            assertThat(read(text.replaceAll("s\\d+", "cat")).notices()).contains("--exclude-rows '#" + (odd + 1) + "'");
            Contents rest = read(text, Contents.options().excludeRows(List.of("#" + (odd + 1))));
            assertThat(rest.rows()).hasNumberOfRows(size[0] - 1);
            assertThat(rest.notices()).doesNotContain("far out");
        }
        assertRefused("n,x\na,1\nb,2\n", Contents.options().excludeRows(List.of("a", "z")), "'z'", "no such row");
        assertThat(read(
                                "n,x\na,1\nb,2\nnote,see above\nc,4\n",
                                Contents.options().excludeRows(List.of("note")))
                        .column(0))
                .containsExactly(1, 2, 4);
    }

    @ParameterizedTest
    @ValueSource(strings = {"-999", "-99", "9999", "999", "-9999.9", "-32768", "1.0E20", "9.96921E36"})
    void aCodeForMissingIsNamedAndTheAdviceWorks(String code) {
        double[][] rows = rows(50, 2, 5);
        rows[3][0] = Double.parseDouble(code);
        rows[30][0] = Double.parseDouble(code);
        String text = header(2) + body(rows);
        assertThat(read(text).notices()).contains("'c0'", "--missing-value=" + code + " ");
        Contents rest =
                read(text, Contents.options().missingValues(List.of(code)).missing(Missing.DROP));
        assertThat(rest.rows()).hasNumberOfRows(48);
        assertThat(rest.notices()).doesNotContain("--missing-value");
    }

    @ParameterizedTest
    @ValueSource(strings = {"-", "n.d.", "<LOD", "#DIV/0!", "--"})
    void soIsAWordForMissing(String word) {
        String text = "a,b\n1,2\n3,X\nX,X\n5,X\n7,8\n".replace("X", word);
        assertRefused(text, "--missing-value='" + word + "'");
        assertThat(read(text, Contents.options().missingValues(List.of(word)).missing(Missing.DROP))
                        .rows())
                .isDeepEqualTo(new double[][] {{1, 2}, {7, 8}});
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "sample_id,1007,311,52",
                "PatientID,9,3,4",
                "zip,90210,10001,60601",
                "year,2019,2007,2021",
                "date,45292,45299,45100",
                "ts,1700000000,1700000100,1690000000",
                "created_at,1700000000000,1700000100000,1690000000000"
            })
    void columnsOfIdsAndDatesAreNamed(String column) {
        String[] cells = column.split(",", -1);
        String text = "x," + cells[0] + "\n1.5," + cells[1] + "\n2.5," + cells[2] + "\n0.5," + cells[3] + "\n";
        assertThat(read(text).notices()).contains("--exclude '" + cells[0] + "'");
        assertThat(read(text, Contents.options().exclude(List.of(cells[0]))).notices())
                .isEmpty();
    }

    @Test
    void aColumnOfTotalsIsNamed() {
        Contents contents = read(",a,b,All\nw,1,2,3\nx,4,4,8\ny,2,7,9\nz,5,1,6\nAll,12,14,26\n");
        assertThat(contents.rows()).hasNumberOfRows(4);
        assertThat(contents.notices()).contains("--exclude 'All'");
    }

    @Test
    void cleanTablesLoseNoRowAndDrawNoWarning() {
        Random random = new Random(6);
        for (int seed = 0; seed < 150; seed++) {
            double[][] rows = rows(3 + random.nextInt(40), 2 + random.nextInt(6), seed);
            for (int i = 0; seed % 2 == 1 && i < rows.length; i++) {
                Arrays.setAll(rows[i], j -> random.nextInt(6));
            }
            Contents contents = read(header(rows[0].length) + body(rows));
            assertThat(contents.rows()).isDeepEqualTo(rows);
            assertThat(contents.notices()).endsWith("set aside 'name' (text).");
        }
        assertThat(read("x,y\n1,3\n2,6\n4,12\n8,24\n16,48\n32,96\n64,192\n128,384\n256,768\n512,1536\n1024,3072\n")
                        .rows())
                .hasNumberOfRows(11);
        assertThat(read("x,y\n-1,-1\n1,-1\n-1,1\n1,1\n0,0\n").rows()).hasNumberOfRows(5);
        assertThat(read("x,y,type\n1,5,AML\n2,3,ALL\n4,4,AML\n9,1,ALL\n").notices())
                .doesNotContain("summary");
    }
}
