package org.eigenpeel.formats.text;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.IntStream;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.Gaps;
import org.eigenpeel.formats.Room;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.Tables;
import org.eigenpeel.formats.columns.Contents;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.Missing;
import org.eigenpeel.solver.settings.ReadOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Transposing, weights, labels, empty columns and triangles. */
class ReadingOptionsTest extends CsvFiles {
    private static final String GENES = "gene,s1,s2,s3\nTP53,1,2,4\nEGFR,5,3,9\nMYC,2,8,1\nKRAS,7,7,3\n";
    private static final double[][] SAMPLES = {{1, 5, 2, 7}, {2, 3, 8, 7}, {4, 9, 1, 3}};
    private static final String WEIGHTED = "n,w,x,y\na,2,1,5\nb,0,NA,6\nc,0.5,3,7\nd,1,NA,9\n";

    private static ReadOptions.Builder transposed() {
        return Contents.options().transpose(true);
    }

    private String file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text).toString();
    }

    private static double[] weights(Table table) {
        try (table;
                BlockReader reader = table.read(Share.WHOLE)) {
            reader.next();
            return requireNonNull(reader.weights());
        }
    }

    @Test
    void afterTransposingNamesMayBeSamplesOrFeatures() {

        assertThat(read(GENES + "__no_feature,90,70,80\n", transposed()).notices())
                .contains("--exclude '__no_feature'");
        assertThat(read(GENES + "__no_feature,90,70,80\n", transposed().exclude(List.of("__no_feature")))
                        .rows())
                .isDeepEqualTo(SAMPLES);
        Contents some = read(GENES, transposed().columns(List.of("myc", "TP53")).exclude(List.of("s2")));
        assertThat(some.names()).containsExactly("MYC", "TP53");
        assertThat(some.rows()).isDeepEqualTo(new double[][] {{2, 1}, {1, 4}});
        assertThat(read(GENES, transposed().excludeRows(List.of("s1"))).labels())
                .containsExactly(List.of("s2"), List.of("s3"));
        assertThat(weights(Contents.open(write(GENES), transposed().weights("MYC"))))
                .containsExactly(2, 8, 1);
        assertRefused(GENES, transposed().exclude(List.of("BRCA")), "no sample or feature called 'BRCA'");
    }

    @Test
    void numericIdsNameTheFeatures() {
        String rows = ",s1,s2,s3\n7157,1,2,4\n1956,5,3,9\n4609,2,8,1\n3845,7,7,3\n";
        for (String corner : List.of("gene", "Entrez ID", "probe_id", "")) {
            Contents contents = read(corner + rows, transposed());
            assertThat(contents.rows()).isDeepEqualTo(SAMPLES);
            assertThat(contents.names()).startsWith("7157");
        }
        assertRefused("locus" + rows, transposed(), "--label 'locus'");
        assertThat(read("locus" + rows, transposed().label("locus")).rows()).isDeepEqualTo(SAMPLES);
        assertThat(read("s0" + rows, transposed()).rows()).hasNumberOfRows(4);
    }

    @Test
    void weightsFollowTheRowsThatRemain() throws IOException {
        ReadOptions.Builder dropping = ReadOptions.builder().missing(Missing.DROP);
        assertThat(read(WEIGHTED, dropping.weights("W")).rows()).isDeepEqualTo(new double[][] {{1, 5}, {3, 7}});
        assertThat(weights(Contents.open(write(WEIGHTED), dropping.columns(List.of("x")))))
                .containsExactly(2, 0.5);
        assertThat(weights(Contents.open(
                        write("a,2,1,5\nb,3,4,4\n"), Contents.options().weights("2"))))
                .containsExactly(2, 3);
        for (String text : List.of("7\n1\n8\n2\n", "w\n7\n1\n8\n2\n", "7,1,8,2\n", "n,w\nd,2\nc,8\nb,1\na,7\nz,3\n")) {
            assertThat(weights(Contents.open(write(WEIGHTED), dropping.weights(file("w.txt", text)))))
                    .containsExactly(7, 8);
        }
        try (Table table = Contents.open(write(WEIGHTED), Contents.options().weights("w"));
                BlockReader reader = table.read(Share.WHOLE)) {
            Gaps.ColumnSums sums = Gaps.sums(reader, Room.NEW_EACH_TIME);
            assertThat(sums.sum()[0] / sums.mass()[0]).isEqualTo((2 * 1 + 0.5 * 3) / 2.5);
        }
    }

    @Test
    void weightsThatDoNotFitAreRefused() throws IOException {
        assertRefused(WEIGHTED, Contents.options().weights("mass"), "neither a file nor a column");
        assertRefused(WEIGHTED.replace("0.5", "-1"), Contents.options().weights("w"), "line 4", "0 or more");
        assertRefused(WEIGHTED.replace("0.5", ""), Contents.options().weights("w"), "line 4", "weight is missing");
        assertRefused(WEIGHTED, Contents.options().weights(file("few", "1\n2\n3\n")), "3 entries", "4 rows");
        assertRefused(WEIGHTED, Contents.options().weights(file("many", "1\n2\n3\n1\n1\n")), "5 entries", "4 rows");
        assertRefused(
                WEIGHTED, Contents.options().weights(file("named", "n,w\na,1\nb,1\nc,1\ne,1\n")), "no entry for 'd'");
        assertRefused(WEIGHTED, Contents.options().columnWeights(file("two", "1\n2\n")), "2 weights", "3 columns");
        assertRefused(WEIGHTED, Contents.options().columnWeights(file("zero", "1\n0\n2\n")), "'x'", "above 0");
    }

    @ParameterizedTest
    @ValueSource(strings = {"4\n1\n9\n", "4,1,9\n", "y,w,x\n9,4,1\n", "column,area\ny,9\nx,1\nz,3\nw,4\n"})
    void columnWeightsGoByNameOrInOrder(String text) throws IOException {
        try (Table table = Contents.open(write(WEIGHTED), Contents.options().columnWeights(file("areas", text)))) {
            assertThat(table.columnWeights()).containsExactly(4, 1, 9);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "red oak\nash\nelm\nash\n",
                "kind\nred oak\nash\nelm\nash",
                "n,kind\nd,ash\nc,elm\nb,ash\na,red oak\n",
                "a\tred oak\nb\tash\nc\telm\nd\tash\n"
            })
    void labelsFollowTheirRows(String text) throws IOException {
        assertThat(read(WEIGHTED, Contents.options().missing(Missing.DROP).labels(file("kinds", text)))
                        .labels())
                .containsExactly(List.of("a", "red oak"), List.of("c", "elm"));
        assertRefused(WEIGHTED, Contents.options().labels(file("few", "x\ny\n")), "--labels", "2 entries");
    }

    @Test
    void columnsThatAreMissingInEveryRowKeepTheirPlace() {
        double[][] rows = IntStream.range(0, 3000)
                .mapToObj(i -> new double[] {i % 7, Double.NaN, i % 5})
                .toArray(double[][]::new);
        for (Missing missing : List.of(Missing.ERROR, Missing.DROP)) {
            Contents contents = Contents.of(
                    Tables.of(rows, ReadOptions.builder().missing(missing).build()), missing == Missing.DROP ? 2 : 1);
            assertThat(contents.rows()).hasDimensions(3000, 3);
            assertThat(contents.column(1)).containsOnly(0);
            assertThat(contents.notices()).contains("Missing in every row", "column 2");
        }
        rows[2999][1] = 4;
        for (int shares = 1; shares <= 2; shares++) {
            int count = shares;
            assertThatThrownBy(() -> Contents.of(Tables.of(rows, ReadOptions.DEFAULTS), count))
                    .hasMessageContainingAll("row 1, column 2", "missing");
            assertThat(Contents.of(
                                    Tables.of(
                                            rows,
                                            ReadOptions.builder()
                                                    .missing(Missing.DROP)
                                                    .build()),
                                    count)
                            .rows())
                    .hasNumberOfRows(1);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                ",a,b,c/a,1,,/b,.5,1,/c,.25,.75,1",
                ",a,b,c/a,1,.5,.25/b,,1,.75/c,,,1",
                "1,,/.5,1,/.25,.75,1",
                "1,.5,.25/NA,1,.75/NA,NA,1",
                "1/.5,1/.25,.75,1",
                "1/.5 1/.25 .75 1",
                "a b c/a 1/b .5 1/c .25 .75 1",
                ",a,b,c/a,1/b,.5,1/c,.25,.75,1"
            })
    void aMatrixMayLeaveATriangleEmpty(String lines) {
        try (Table table = Contents.open(write(lines.replace('/', '\n')), ReadOptions.builder())) {
            assertThat(Contents.of(table.asMatrix(), 1).rows())
                    .isDeepEqualTo(new double[][] {{1, .5, .25}, {.5, 1, .75}, {.25, .75, 1}});
            assertThatThrownBy(() -> Contents.of(table, 1)).hasMessageContaining("missing");
        }
    }

    @Test
    void aMatrixKeepsItsTotalsAndRefusesOtherGaps() {
        try (Table table = Contents.open(write(",a,b,total\na,2,1,3\nb,1,4,5\ntotal,3,5,8\n"), ReadOptions.builder())) {
            assertThat(Contents.of(table.asMatrix(), 1).rows()).hasNumberOfRows(3);
        }
        try (Table table = Contents.open(write("a,b,c\n1,,.2\n.5,1,\n.2,.3,1\n"), ReadOptions.builder())) {
            assertThatThrownBy(() -> Contents.of(table.asMatrix(), 1))
                    .hasMessageContainingAll("line 2", "triangle")
                    .hasMessageNotContaining("--missing");
        }
    }
}
