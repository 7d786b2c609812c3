package org.eigenpeel.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.eigenpeel.formats.Reading.refusal;
import static org.eigenpeel.formats.SampleFiles.cells;
import static org.eigenpeel.formats.SampleFiles.npy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.ReadOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DenseFormatsTest {
    @TempDir
    Path folder;

    private Path file(byte[] bytes) {
        return Reading.write(folder, "x.npy", bytes);
    }

    @ParameterizedTest
    @CsvSource({
        "u1, UINT8, 0, 255",
        "b1, UINT8, 0, 1",
        "i1, INT8, -128, 127",
        "u2, INT32, 0, 65535",
        "i2, INT16, -32768, 32767",
        "u4, FLOAT64, 0, 4294967295",
        "i4, INT32, -2147483648, 2147483647",
        "u8, FLOAT64, 0, 9007199254740992",
        "i8, FLOAT64, -9007199254740992, 9007199254740991",
        "f4, FLOAT32, -0.15625, 16777216",
        "f8, FLOAT64, -1e-300, 1.1e300"
    })
    void everyTypeInBothOrdersAndBothByteOrders(String type, CellType kept, double low, double high) {
        double[][] matrix = {{low, 1, high}, {0, high, 1}};
        for (String order : List.of("<", ">")) {
            for (boolean fortran : List.of(false, true)) {
                try (Table table = Reading.open(ReadOptions.DEFAULTS, file(npy(matrix, order + type, fortran)));
                        BlockReader reader = table.read(Share.WHOLE)) {
                    assertThat(((DenseRows) reader.next()).type()).isEqualTo(kept);
                    assertThat(table.shape().bytes()).isEqualTo(6L * kept.bytes());
                    assertThat(Reading.of(table, Share.WHOLE).rows()).isDeepEqualTo(matrix);
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"8, >u1, 200", "9, >i1, -100", "11, >i2, -300", "12, >i4, -70000", "13, >f4, 0.5", "14, >f8, 0.1"})
    void everyIdxType(int code, String type, double value) {
        double[][] matrix = {{1, value}, {value, 2}, {3, 4}};
        assertThat(Reading.of(file(SampleFiles.idx(matrix, code, type))).rows()).isDeepEqualTo(matrix);
    }

    @Test
    void halfFloatsAndTheLargestUnsignedLong() {
        byte[] halves = npy("<f2", false, "1, 4", cells("<u2", 0x3C00, 0xC100, 0x7BFF, 0x0001));
        assertThat(Reading.of(file(halves)).rows()[0]).containsExactly(1, -2.5, 65504, 0x1p-24);
        assertThat(Reading.of(file(npy("<u8", false, "1,", cells("<i8", -1)))).rows()[0])
                .containsExactly(0x1p64);
        refusal(() -> Reading.of(file(npy("<f2", false, "1,", cells("<u2", 0xFC00)))))
                .contains("infinite");
    }

    @Test
    void picturesAreFlattenedTheSameWayInBothOrders() {
        double[] fortran = new double[24];
        for (int cell = 0; cell < 24; cell++) {
            fortran[cell / 12 + 2 * (cell / 4 % 3) + 6 * (cell % 4)] = cell;
        }
        Reading reading = Reading.of(file(npy("<f8", true, "2, 3, 4", cells("<f8", fortran))));
        assertThat(reading.shape().imageShape()).containsExactly(3, 4);
        assertThat(SampleFiles.flat(reading.rows()))
                .containsExactly(IntStream.range(0, 24).asDoubleStream().toArray());
    }

    @Test
    void fortranOrderIsReadAcrossPanels() {
        double[][] matrix = SampleFiles.matrix(66_000, 2, 3);
        assertThat(Reading.of(file(npy(matrix, "|u1", true))).rows()).isDeepEqualTo(matrix);
    }

    @Test
    void aRegionHoldsTheBlocksBytesAndOnlyAVerbatimBlockHasOne() throws IOException {
        double[][] matrix = SampleFiles.matrix(3000, 3, 4);
        try (Table table = Reading.open(ReadOptions.DEFAULTS, file(npy(matrix)));
                BlockReader reader = table.read(new Share(1, 2))) {
            reader.next();
            DenseRows block = (DenseRows) reader.next();
            BlockReader.Region region = reader.region();
            assertThat(ByteBuffer.wrap(Files.readAllBytes(region.file()), (int) region.offset(), (int) block.bytes()))
                    .isEqualTo(block.cells());
        }
        for (byte[] other :
                List.of(npy(matrix, ">f8", false), npy(matrix, "<i8", false), SampleFiles.gzip(npy(matrix)))) {
            try (Table table = Reading.open(ReadOptions.DEFAULTS, file(other));
                    BlockReader reader = table.read(Share.WHOLE)) {
                reader.next();
                assertThat(reader.region()).isNull();
            }
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {"<c16; complex", "|O; objects", "[('a', '<f8')]; structured", "<U3; text", "<M8[s]; dates"})
    void otherTypesAreRefusedByName(String type, String name) {
        refusal(() -> Reading.of(file(npy(type, false, "1,", new byte[16])))).contains("x.npy", name);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"4000000000, 1000", "2, 3000000000", "999999999999999999, 999999999999999999", "5, 0", "-1, 2"})
    void anImpossibleShapeIsRefusedOnOpening(String shape) {
        byte[] bytes = npy("<f8", false, shape, new byte[64]);
        refusal(() -> Reading.open(ReadOptions.DEFAULTS, file(bytes))).contains("x.npy");
        refusal(() -> Reading.open(ReadOptions.DEFAULTS, file(SampleFiles.gzip(bytes))))
                .contains("x.npy");
    }

    @Test
    void aPipeIsRefusedAWidthThatCannotBeHeld() {
        refusal(() -> Reading.piped(npy("<f8", false, "2, 3000000000", new byte[64]), ReadOptions.DEFAULTS))
                .contains("3,000,000,000 columns");
    }

    @Test
    void missingAndTrailingBytesAreErrors() {
        for (UnaryOperator<byte[]> packing : List.<UnaryOperator<byte[]>>of(bytes -> bytes, SampleFiles::gzip)) {
            refusal(() -> Reading.of(file(packing.apply(npy("<f8", false, "2, 2", new byte[31])))))
                    .contains("truncated");
            refusal(() -> Reading.of(file(packing.apply(npy("<f8", false, "2, 2", new byte[33])))))
                    .contains("trailing");
        }
    }

    @Test
    void anArchiveOfSeveralArraysNeedsAChoice() {
        double[][] matrix = SampleFiles.matrix(3, 2, 5);
        Path archive = file(SampleFiles.zip(Map.of("x.npy", npy(matrix), "y.npy", SampleFiles.vector("<i8", 1, 2, 3))));
        refusal(() -> Reading.of(archive)).contains("--array", "'x' [3, 2]", "'y' [3]");
        refusal(() -> Reading.of(ReadOptions.builder().member("z").build(), archive))
                .contains("no array 'z'");
        assertThat(Reading.of(ReadOptions.builder().member("x").build(), archive)
                        .rows())
                .isDeepEqualTo(matrix);
    }
}
