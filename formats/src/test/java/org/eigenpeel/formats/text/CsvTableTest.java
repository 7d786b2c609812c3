package org.eigenpeel.formats.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.Tables;
import org.eigenpeel.formats.columns.Contents;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.ReadOptions;
import org.junit.jupiter.api.Test;

class CsvTableTest extends CsvFiles {
    @Test
    void blocksAreBytesWhileTheirCellsAre() {
        try (Table table = Contents.open(write("a,b\n" + "0,255\n".repeat(1500) + "256,1\n"), Contents.options());
                BlockReader reader = table.read(Share.WHOLE)) {
            DenseRows first = (DenseRows) reader.next();
            DenseRows second = (DenseRows) reader.next();
            assertThat(List.of(first.type(), second.type())).containsExactly(CellType.UINT8, CellType.FLOAT64);
            assertThat(first.rows()).isEqualTo(DenseRows.blockRows(2));
            assertThat(second.cells().getDouble(Double.BYTES)).isEqualTo(255);
            assertThat(reader.locate(476)).endsWith("t.csv, line 1502");
        }
    }

    @Test
    void theShapeIsAGoodGuess() {
        try (Table table = Contents.open(write("a,b\n" + "10,255\n".repeat(100_000)), Contents.options())) {
            assertThat(table.shape().rows()).isCloseTo(100_000, withinPercentage(1));
            assertThat(table.shape().bytes()).isCloseTo(200_000, withinPercentage(1));
        }
    }

    @Test
    void aColumnFoundEmptyByAScanIsSettled() {
        try (Table table = Contents.open(write("a,b\n" + "1.5,\n".repeat(20_000)), Contents.options())) {
            assertThat(table.settle(ReadOptions.DEFAULTS).exclude()).containsExactly("b");
        }
    }

    @Test
    void rowsMayBeVeryWide() {
        String names = IntStream.range(0, 60_000).mapToObj(j -> "g" + j).collect(Collectors.joining("\t"));
        Contents contents = read(names + ("\n" + "0.5\t".repeat(59_999) + "7").repeat(20));
        assertThat(contents.names()).hasSize(60_000);
        assertThat(contents.column(59_999)).hasSize(20).containsOnly(7);
    }

    @Test
    void aCutInsideAQuotedCellThrows() {
        Path file = write("a,note\n1,x\n2,\"" + "3,y\n".repeat(50) + "\"\n4,z\n");
        try (Table table = Contents.open(file, Contents.options())) {
            assertThat(Contents.of(table, 1).column(0)).containsExactly(1, 2, 4);
            assertThatThrownBy(() -> Contents.of(table, 2)).isInstanceOf(BadInputException.class);
        }
    }

    @Test
    void aPipeGivesBlocksBeforeItEnds() throws IOException {
        byte[] sent = ("a,b\n" + "1.5,2\n".repeat(20 * 1024)).getBytes(StandardCharsets.UTF_8);
        InputStream silent = new InputStream() {
            @Override
            public int read() {
                throw new AssertionError("waited for more than was sent");
            }
        };
        InputStream original = System.in;
        System.setIn(new SequenceInputStream(new ByteArrayInputStream(sent), silent));
        try (Table table = Tables.open(List.of("-"), ReadOptions.DEFAULTS);
                BlockReader reader = table.read(Share.WHOLE)) {
            assertThat(table.shape().rows()).isZero();
            for (int block = 0; block < 20; block++) {
                assertThat(reader.next().rows()).isEqualTo(1024);
            }
        } finally {
            System.setIn(original);
        }
    }
}
