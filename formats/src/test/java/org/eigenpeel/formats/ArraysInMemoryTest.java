package org.eigenpeel.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.eigenpeel.formats.Reading.refusal;

import java.util.Arrays;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.Missing;
import org.eigenpeel.solver.settings.ReadOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.indexing.NDArrayIndex;

class ArraysInMemoryTest {
    private static final double[][] MATRIX = SampleFiles.matrix(1100, 5, 1);

    private static double[][] rows(INDArray array) {
        try (Table table = Tables.of(array, ReadOptions.DEFAULTS)) {
            return Reading.inShares(table, 3);
        }
    }

    @Test
    void javaArrays() {
        assertThat(Reading.inShares(Tables.of(MATRIX, ReadOptions.DEFAULTS), 3)).isDeepEqualTo(MATRIX);
        refusal(() -> Tables.of(new double[0][], ReadOptions.DEFAULTS)).contains("no rows");
        refusal(() -> Tables.of(new double[2][0], ReadOptions.DEFAULTS)).contains("no numeric columns");
        refusal(() -> Tables.of(new double[][] {{1, 2}, {3}}, ReadOptions.DEFAULTS))
                .contains("Row 2", "1 values");
    }

    @ParameterizedTest
    @EnumSource(
            value = DataType.class,
            names = {
                "DOUBLE",
                "FLOAT",
                "HALF",
                "BFLOAT16",
                "LONG",
                "INT",
                "SHORT",
                "BYTE",
                "UBYTE",
                "UINT16",
                "UINT32",
                "UINT64"
            })
    void everyTypeInBothOrders(DataType type) {
        INDArray array = Nd4j.createFromArray(MATRIX).castTo(type);
        assertThat(rows(array)).isDeepEqualTo(MATRIX);
        assertThat(rows(array.dup('f'))).isDeepEqualTo(MATRIX);
    }

    @Test
    void views() {
        INDArray array = Nd4j.createFromArray(MATRIX);
        double[][] columns = SampleFiles.transposed(MATRIX);
        assertThat(rows(array.get(NDArrayIndex.interval(7, 1050), NDArrayIndex.all())))
                .isDeepEqualTo(Arrays.copyOfRange(MATRIX, 7, 1050));
        assertThat(rows(array.get(NDArrayIndex.all(), NDArrayIndex.interval(1, 4))))
                .isDeepEqualTo(SampleFiles.transposed(Arrays.copyOfRange(columns, 1, 4)));
        assertThat(rows(array.transpose())).isDeepEqualTo(columns);
        assertThat(SampleFiles.flat(rows(array.getColumn(2)))).isEqualTo(columns[2]);
        assertThat(SampleFiles.flat(rows(array.reshape(550, 2, 5).dup('f')))).isEqualTo(SampleFiles.flat(MATRIX));
        assertThat(array.toDoubleMatrix()).isDeepEqualTo(MATRIX);
    }

    @Test
    void contiguousRowsAreNotCopiedAndFillingLeavesThemAlone() {
        INDArray array = Nd4j.createFromArray(new double[][] {{1, Double.NaN}, {3, 4}});
        try (Table table = Tables.of(
                        array, ReadOptions.builder().missing(Missing.MEAN).build());
                BlockReader reader = table.read(Share.WHOLE);
                BlockReader filled = Gaps.fill(table.read(Share.WHOLE), new double[] {2, 4}, row -> {})) {
            assertThat(Reading.of(table.shape(), filled).rows()[0]).containsExactly(1, 4);
            assertThat(array.getDouble(0, 1)).isNaN();
            DenseRows block = (DenseRows) reader.next();
            array.putScalar(0, 0, 9);
            assertThat(block.cells().getDouble(0)).isEqualTo(9);
        }
    }
}
