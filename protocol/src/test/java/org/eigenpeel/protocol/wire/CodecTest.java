package org.eigenpeel.protocol.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import com.fasterxml.jackson.databind.util.StdConverter;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.NotSerializableException;
import java.lang.reflect.Array;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.DoubleBuffer;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.apache.pekko.actor.typed.ActorRef;
import org.eigenpeel.protocol.GroupCommand;
import org.eigenpeel.protocol.Message;
import org.eigenpeel.protocol.Reply;
import org.eigenpeel.protocol.ShardCommand;
import org.eigenpeel.protocol.TopicMessage;
import org.eigenpeel.protocol.WorkerCommand;
import org.eigenpeel.solver.linalg.Columns;
import org.eigenpeel.solver.linalg.Natives;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.Method;
import org.eigenpeel.solver.settings.Missing;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.SolverSettings;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nd4j.linalg.api.ndarray.INDArray;

class CodecTest {
    private static ActorTestKit kit;
    private static Natives natives;
    private static Wire wire;

    private final Random random = new Random(2);

    record Rows(List<double[]> rows) implements Message {}

    /** {@link Rows} as read by someone who keeps only each row's last number. */
    record LastCells(
            @JsonDeserialize(contentConverter = LastCell.class)
            List<Double> rows) implements Message {}

    static final class LastCell extends StdConverter<double[], Double> {
        @Override
        public Double convert(double[] row) {
            return row[row.length - 1];
        }
    }

    @BeforeAll
    static void start() {
        natives = Natives.hold();
        kit = ActorTestKit.create();
        wire = Wire.of(kit.system());
        natives.awaitAll();
    }

    @AfterAll
    static void stop() {
        kit.shutdownTestKit();
        natives.close();
    }

    private static byte[] bytesOf(Message message) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        wire.encode(message).chunks().forEach(bytes::writeBytes);
        return bytes.toByteArray();
    }

    private static <T extends Message> T roundTrip(T message, Class<T> type) throws IOException {
        return type.cast(wire.codec().read(type.getName(), new ByteArrayInputStream(bytesOf(message))));
    }

    static Stream<Class<?>> messages() {
        return Stream.of(Reply.class, ShardCommand.class, GroupCommand.class, TopicMessage.class, WorkerCommand.class)
                .flatMap(family -> Arrays.stream(family.getPermittedSubclasses()))
                .filter(type -> type.isRecord() && Message.class.isAssignableFrom(type));
    }

    /** Any value of a type, so that a new message or field is covered without anyone's thinking of it. */
    private Object sampleOf(Type generic) throws ReflectiveOperationException {
        Class<?> type = (Class<?>) (generic instanceof ParameterizedType given ? given.getRawType() : generic);
        Map<Class<?>, Supplier<Object>> plain = new HashMap<>();
        plain.put(int.class, () -> 1 + random.nextInt(99));
        plain.put(Integer.class, plain.get(int.class));
        plain.put(long.class, () -> (1L << 40) + random.nextInt(99));
        plain.put(double.class, random::nextDouble);
        plain.put(Double.class, random::nextDouble);
        plain.put(boolean.class, () -> true);
        plain.put(String.class, () -> "naïve " + random.nextInt(99));
        plain.put(ActorRef.class, () -> kit.createTestProbe().ref());
        plain.put(DoubleBuffer.class, () -> DoubleBuffer.wrap(random.doubles(5).toArray()));
        plain.put(
                INDArray.class,
                () -> Columns.detached(new double[][] {
                    random.doubles(3).toArray(), random.doubles(3).toArray()
                }));
        plain.put(Share.class, () -> new Share(1, 3));
        plain.put(
                SolverSettings.class,
                () -> SolverSettings.builder()
                        .variance(0.9)
                        .genotypeScale(true)
                        .method(Method.OJA)
                        .step(0.1)
                        .seed(7)
                        .build());
        plain.put(
                ReadOptions.class,
                () -> ReadOptions.builder()
                        .delimiter(';')
                        .missing(Missing.MEAN)
                        .weights("w")
                        .exclude(List.of("id"))
                        .build());
        if (plain.containsKey(type)) {
            return plain.get(type).get();
        } else if (type == List.class) {
            Type element = ((ParameterizedType) generic).getActualTypeArguments()[0];
            return List.of(sampleOf(element), sampleOf(element));
        } else if (type.isEnum()) {
            return type.getEnumConstants()[type.getEnumConstants().length - 1];
        } else if (type.isArray()) {
            Object array = Array.newInstance(type.getComponentType(), 2);
            Array.set(array, 0, sampleOf(type.getComponentType()));
            Array.set(array, 1, sampleOf(type.getComponentType()));
            return array;
        }
        RecordComponent[] parts = type.getRecordComponents();
        List<Object> values = new ArrayList<>();
        for (RecordComponent part : parts) {
            values.add(sampleOf(part.getGenericType()));
        }
        return type.getDeclaredConstructor(
                        Arrays.stream(parts).map(RecordComponent::getType).toArray(Class<?>[]::new))
                .newInstance(values.toArray());
    }

    @ParameterizedTest
    @MethodSource("messages")
    <T extends Message> void everyMessageComesBackTheSame(Class<T> type) throws Exception {
        T message = type.cast(sampleOf(type));
        assertThat(roundTrip(message, type))
                .usingRecursiveComparison()
                .withEqualsForType(Object::equals, ActorRef.class)
                .withEqualsForType(Object::equals, DoubleBuffer.class)
                .withEqualsForType(
                        (a, b) -> Arrays.deepEquals(Columns.toArrays(a), Columns.toArrays(b)), INDArray.class)
                .isEqualTo(message);
    }

    @Test
    void numbersKeepEveryBit() throws IOException {
        double[] odd = {-0.0, Double.NaN, Double.MIN_VALUE, Double.NEGATIVE_INFINITY, 0.1};
        Rows rows = new Rows(List.of(odd, new double[0], random.doubles(70_001).toArray()));
        assertThat(Arrays.deepEquals(
                        roundTrip(rows, Rows.class).rows().toArray(),
                        rows.rows().toArray()))
                .isTrue();
        assertThat(wire.encode(rows).chunks()).hasSize(3).allMatch(chunk -> chunk.length < 256 * 1024);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void someRowsOfABlockTravelInTheirOwnPrecision(boolean single) throws IOException {
        try (INDArray block = Columns.detached(20_000, 3, single)) {
            Tile part = Tile.of(block).rows(11, 19_000);
            IntStream.range(0, 3).forEach(j -> part.array().putScalar(18_000 + j, j, j + 0.5));
            ShardCommand.Slice slice = new ShardCommand.Slice(null, ShardCommand.Stage.ADD, 1, part.array());
            try (INDArray copy = roundTrip(slice, ShardCommand.Slice.class).rows()) {
                assertThat(copy.dataType()).isEqualTo(block.dataType());
                assertThat(copy.shape()).containsExactly(18_989, 3);
                IntStream.range(0, 3)
                        .forEach(j -> assertThat(Tile.of(copy).column(j).bytes())
                                .isEqualTo(part.column(j).bytes()));
                assertThat(copy.getDouble(18_002, 2)).isEqualTo(2.5);
            }
        }
    }

    @Test
    void aMessageBeyondTwoGibibytesStreamsThrough() throws IOException {
        double[] row = random.doubles(266_000).toArray();
        Rows rows = new Rows(Collections.nCopies(1020, row));
        Pipe pipe = Pipe.open();
        CompletableFuture<Void> written =
                CompletableFuture.runAsync(() -> wire.codec().write(rows, Channels.newOutputStream(pipe.sink())));
        try (InputStream in = Channels.newInputStream(pipe.source())) {
            LastCells read = (LastCells) wire.codec().read(LastCells.class.getName(), in);
            assertThat(read.rows()).hasSize(1020).containsOnly(row[row.length - 1]);
        }
        written.join();
        assertThat(new Encoded("", Collections.nCopies(9000, new byte[250_000])).size())
                .isEqualTo(2_250_000_000L);
    }

    @Test
    void aCutMessageIsRefused() {
        byte[] bytes = bytesOf(new Rows(List.of(new double[20_000])));
        assertThatThrownBy(() -> wire.codec().read(Rows.class.getName(), new ByteArrayInputStream(bytes, 0, 100_000)))
                .isInstanceOf(IOException.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"java.lang.String", "org.eigenpeel.protocol.Attempt", "org.eigenpeel.protocol.Later"})
    void onlyOurMessagesAreRead(String manifest) {
        assertThatThrownBy(() -> wire.codec().read(manifest, InputStream.nullInputStream()))
                .isInstanceOf(NotSerializableException.class)
                .hasMessageContaining("is not a message");
    }
}
