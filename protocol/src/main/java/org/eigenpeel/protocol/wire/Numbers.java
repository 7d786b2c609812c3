package org.eigenpeel.protocol.wire;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import org.eigenpeel.solver.linalg.Columns;
import org.eigenpeel.solver.linalg.Natives;
import org.eigenpeel.solver.linalg.Tile;
import org.nd4j.linalg.api.ndarray.INDArray;

/** Vectors and blocks in CBOR: their sizes, and then runs of little-endian bytes. */
final class Numbers {

    // Short enough to be copied within the cache.
    private static final int RUN = 8192;

    private Numbers() {}

    private interface Writer<T> {
        void write(T value, JsonGenerator out) throws IOException;
    }

    private interface Reader<T> {
        T read(JsonParser in) throws IOException;
    }

    static SimpleModule module() {
        SimpleModule module = new SimpleModule("numbers");
        add(
                module,
                double[].class,
                (vector, out) -> writeVector(DoubleBuffer.wrap(vector), out),
                in -> readVector(in).array());
        add(module, DoubleBuffer.class, Numbers::writeVector, Numbers::readVector);
        add(module, INDArray.class, Numbers::writeBlock, Numbers::readBlock);
        return module;
    }

    private static <T> void add(SimpleModule module, Class<T> type, Writer<T> writer, Reader<T> reader) {
        module.addSerializer(type, new JsonSerializer<T>() {
            @Override
            public void serialize(T value, JsonGenerator out, SerializerProvider provider) throws IOException {
                out.writeStartArray();
                writer.write(value, out);
                out.writeEndArray();
            }
        });
        module.addDeserializer(type, new JsonDeserializer<T>() {
            @Override
            public T deserialize(JsonParser in, DeserializationContext context) throws IOException {
                T value = reader.read(in);
                if (in.nextToken() != JsonToken.END_ARRAY) {
                    throw new IOException("More numbers than were announced");
                }
                return value;
            }
        });
    }

    private static void writeVector(DoubleBuffer vector, JsonGenerator out) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(Math.min(vector.limit(), RUN) * Double.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN);
        out.writeNumber(vector.limit());
        for (int from = 0; from < vector.limit(); from += RUN) {
            int count = Math.min(RUN, vector.limit() - from);
            bytes.asDoubleBuffer().put(0, vector, from, count);
            out.writeBinary(bytes.array(), 0, count * Double.BYTES);
        }
    }

    private static DoubleBuffer readVector(JsonParser in) throws IOException {
        DoubleBuffer vector = DoubleBuffer.allocate(in.nextIntValue(0));
        while (vector.hasRemaining()) {
            vector.put(nextRun(in).asDoubleBuffer());
        }
        return vector.flip();
    }

    private static void writeBlock(INDArray block, JsonGenerator out) throws IOException {
        Tile tile = Tile.of(block);
        out.writeNumber(tile.rows());
        out.writeNumber(tile.columns());
        out.writeBoolean(tile.single());
        byte[] run = new byte[Math.min(tile.rows(), RUN) * Double.BYTES];
        for (int j = 0; j < tile.columns(); j++) {
            for (ByteBuffer column = tile.column(j).bytes(); column.hasRemaining(); ) {
                int count = Math.min(run.length, column.remaining());
                column.get(run, 0, count);
                out.writeBinary(run, 0, count);
            }
        }
    }

    private static INDArray readBlock(JsonParser in) throws IOException {
        // This waits if ND4J is still loading, as it may be on a node that has just started.
        Natives.loadBlas();
        INDArray block =
                Columns.detached(in.nextIntValue(0), in.nextIntValue(0), Boolean.TRUE.equals(in.nextBooleanValue()));
        Tile tile = Tile.of(block);
        for (int j = 0; j < tile.columns(); j++) {
            for (ByteBuffer column = tile.column(j).bytes(); column.hasRemaining(); ) {
                column.put(nextRun(in));
            }
        }
        return block;
    }

    private static ByteBuffer nextRun(JsonParser in) throws IOException {
        if (in.nextToken() != JsonToken.VALUE_EMBEDDED_OBJECT) {
            throw new IOException("Fewer numbers than were announced");
        }
        return ByteBuffer.wrap(in.getBinaryValue()).order(ByteOrder.LITTLE_ENDIAN);
    }
}
