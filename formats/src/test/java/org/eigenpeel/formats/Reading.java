package org.eigenpeel.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.assertj.core.api.AbstractStringAssert;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.linalg.Cores;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.rows.SparseRows;
import org.eigenpeel.solver.settings.ReadOptions;
import org.junit.jupiter.api.Assertions;

/** All that one pass over a table gave. */
record Reading(Shape shape, double[][] rows, List<List<String>> labels, List<String> places, long dropped) {

    static Reading of(Table table, Share share) {
        try (BlockReader reader = table.read(share)) {
            return of(table.shape(), reader);
        }
    }

    /** On several lanes, with every block in the same memory. */
    static Reading asAJobDoes(Table table) {
        byte[] memory = new byte[8 << 20];
        try (Lanes lanes = new Lanes(new Cores(3));
                BlockReader reader = table.read(Share.WHOLE)) {
            return lanes.call(() -> of(table.shape(), reader, bytes -> ByteBuffer.wrap(memory, 0, bytes)));
        }
    }

    static Reading of(Shape shape, BlockReader reader) {
        return of(shape, reader, Room.NEW_EACH_TIME);
    }

    private static Reading of(Shape shape, BlockReader reader, Room room) {
        List<double[]> rows = new ArrayList<>();
        List<List<String>> labels = new ArrayList<>();
        List<String> places = new ArrayList<>();
        for (RowBlock block = reader.next(room); block != null; block = reader.next(room)) {
            assertThat(block.rows()).isPositive();
            assertThat(block.columns()).isEqualTo(shape.columns());
            assertThat(block instanceof SparseRows).isEqualTo(shape.sparse());
            for (int row = 0; row < block.rows(); row++) {
                double[] values = new double[block.columns()];
                block.copyRow(row, values);
                rows.add(values);
                labels.add(reader.labels(row));
                places.add(reader.locate(row));
            }
        }
        return new Reading(shape, rows.toArray(double[][]::new), labels, places, reader.droppedRows());
    }

    static Reading of(ReadOptions options, Path... inputs) {
        try (Table table = open(options, inputs)) {
            return of(table, Share.WHOLE);
        }
    }

    static Reading of(Path... inputs) {
        return of(ReadOptions.DEFAULTS, inputs);
    }

    static Table open(ReadOptions options, Path... inputs) {
        return Tables.open(Arrays.stream(inputs).map(Path::toString).toList(), options);
    }

    /** The rows of all shares, one after another. */
    static double[][] inShares(Table table, int count) {
        return IntStream.range(0, count)
                .mapToObj(index -> of(table, new Share(index, count)).rows())
                .flatMap(Arrays::stream)
                .toArray(double[][]::new);
    }

    /** Opens standard input, which gives these bytes a few at a time and never says that more are waiting. */
    static Table piped(byte[] bytes, ReadOptions options) {
        InputStream real = System.in;
        System.setIn(new ByteArrayInputStream(bytes) {
            @Override
            public synchronized int read(byte[] into, int offset, int length) {
                return super.read(into, offset, Math.min(length, 97));
            }

            @Override
            public synchronized int available() {
                return 0;
            }
        });
        try {
            return Tables.open(List.of("-"), options);
        } finally {
            System.setIn(real);
        }
    }

    /** The message with which the action is refused. */
    static AbstractStringAssert<?> refusal(Supplier<?> action) {
        return assertThat(
                Assertions.assertThrows(BadInputException.class, action::get).getMessage());
    }

    static Path write(Path folder, String name, byte[] bytes) {
        try {
            Path file = folder.resolve(name);
            Files.createDirectories(file.getParent());
            return Files.write(file, bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
