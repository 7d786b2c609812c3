package org.eigenpeel.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.eigenpeel.formats.Reading.refusal;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.rows.SparseRows;
import org.eigenpeel.solver.settings.ReadOptions;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files that other programs wrote, with the values that their sources state. */
class PublicSamplesTest {
    private static Path sample(String name) {
        Path file = Path.of(System.getProperty("project.root", "."), "../shared/data", name);
        assumeTrue(Files.exists(file));
        return file;
    }

    @ParameterizedTest
    @CsvSource({
        "npy/array.npy, 3, 0 1 2 3 4 5",
        "npy/data_float32_2x3_corder.npy, 3, 0 1 2 3 4 5",
        "npy/data_float64_2x3_corder.npy, 3, 0 1 2 3 4 5",
        "npy/data_int32_2x3_corder.npy, 3, 0 1 2 3 4 5",
        "npy/data_int64_2x3_corder.npy, 3, 0 1 2 3 4 5",
        "npy/data_uint8_2x3_corder.npy, 3, 0 1 2 3 4 5",
        "npy/data_float32_2x3_forder.npy, 3, 0 2 4 1 3 5",
        "npy/data_float64_2x3_forder.npy, 3, 0 2 4 1 3 5",
        "npy/data_int16_2x3_forder.npy, 3, 0 2 4 1 3 5",
        "npy/data_float64_6x1_corder.npy, 1, 0 1 2 3 4 5",
        "npy/data_float64_1x1_corder.npy, 1, 42",
        "mtx/row_3by4.mtx, 4, 1 2 3 4 0 0 0 0 0 0 0 0",
        "mtx/2col_array.mtx, 2, 10 20 11 21 12 22",
        "mtx/eye3_pattern.mtx, 3, 1 0 0 0 1 0 0 0 1",
        "mtx/matrix_coordinate_integer_general.mtx, 3, 1 0 0 0 1 0 0 0 1",
        "mtx/coordinate_skew_symmetric_row.mtx, 3, 0 0 -10 0 0 -20 10 20 0"
    })
    void values(String name, int columns, String cells) {
        Reading reading = Reading.of(sample(name));
        assertThat(reading.shape().columns()).isEqualTo(columns);
        assertThat(SampleFiles.flat(reading.rows()))
                .containsExactly(Stream.of(cells.split(" "))
                        .mapToDouble(Double::parseDouble)
                        .toArray());
    }

    @ParameterizedTest
    @CsvSource({
        "npy/example_f64_big_endian_standard.npy, npy/example_f64_big_endian_fortran.npy",
        "mtx/nist_ex1.mtx, mtx/windows_lineendings_nist_ex1_more_freeformat.mtx",
        "mtx/coordinate_symmetric_row.mtx, mtx/coordinate_symmetric_row_general.mtx"
    })
    void oneMatrixStoredInTwoWays(String first, String second) {
        assertThat(Reading.of(sample(first)).rows())
                .isDeepEqualTo(Reading.of(sample(second)).rows());
    }

    @ParameterizedTest
    @CsvSource({
        "mtx/karate.mtx, 34, 34, 156",
        "mtx/bcsstk13.mtx, 2003, 2003, 83883",
        "mtx/LFAT5.mtx, 14, 14, 46",
        "mtx/west0067.mtx, 67, 67, 294",
        "libsvm/heart_scale, 270, 13, 3378"
    })
    void sizes(String name, int rows, int columns, int entries) {
        try (Table table = Reading.open(ReadOptions.DEFAULTS, sample(name));
                BlockReader reader = table.read(Share.WHOLE)) {
            SparseRows block = (SparseRows) reader.next();
            assertThat(List.of(block.rows(), block.columns(), block.value().length))
                    .containsExactly(rows, columns, entries);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "npy/nans_inf.npy, 'row 1, column 1: the value is missing'",
        "npy/data_float64_corder.npz, holds 2 arrays",
        "mtx/matrix_coordinate_complex_hermitian.mtx, complex matrix"
    })
    void refusals(String name, String reason) {
        Path file = sample(name);
        refusal(() -> Reading.of(file)).contains(reason);
    }
}
