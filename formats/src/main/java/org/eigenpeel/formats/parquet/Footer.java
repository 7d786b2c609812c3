package org.eigenpeel.formats.parquet;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Statistics;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;
import org.eigenpeel.formats.source.Decoding;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.FileBytes;
import org.eigenpeel.solver.BadInputException;

/**
 * A Parquet file's table of contents, checked against itself.
 *
 * @param index the columns that pandas marked as its index
 */
record Footer(List<Field> fields, List<RowGroup> groups, long rows, Set<String> index) {
    private static final int TAIL_BYTES = 8;

    static Footer read(String name, Path file) throws IOException {
        byte[] bytes;
        try (FileChannel channel = FileChannel.open(file)) {
            long size = channel.size();
            byte[] tail = FileBytes.read(channel, Math.max(0, size - TAIL_BYTES), TAIL_BYTES);
            if (!new String(tail, 4, 4, StandardCharsets.ISO_8859_1).equals("PAR1")) {
                throw new EOFException();
            }
            int length = ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN).getInt();
            if (length <= 0 || length > size - TAIL_BYTES) {
                throw Faults.damaged(name, "its footer is larger than the file");
            }
            bytes = FileBytes.read(channel, size - TAIL_BYTES - length, length);
        }
        return Decoding.guard(name, () -> "its footer", () -> {
            FileMetaData contents = Util.readFileMetaData(new ByteArrayInputStream(bytes), bytes.length + 1024);
            if (contents.isSetEncryption_algorithm()) {
                throw new BadInputException(name + " is encrypted. Save it without encryption.");
            }
            Footer footer = new Footer(
                    fields(contents.getSchema()),
                    contents.getRow_groups(),
                    contents.getNum_rows(),
                    pandasIndex(contents));
            footer.check();
            return footer;
        });
    }

    /** Whether the writer's statistics show that the field has no value in any row. */
    boolean allNull(Field field) {
        return rows > 0
                && groups.stream().filter(group -> group.getNum_rows() > 0).allMatch(group -> {
                    ColumnMetaData chunk = chunk(group, field);
                    return chunk.isSetStatistics() && chunk.getStatistics().getNull_count() == group.getNum_rows();
                });
    }

    /** Whether the writer's statistics show a float below 0 in a row group. */
    static boolean hasNegativeFloat(RowGroup group, Field field) {
        Statistics statistics = chunk(group, field).getStatistics();
        byte[] least = statistics == null ? null : statistics.getMin_value();
        Type type = field.element().getType();
        if (least == null
                || least.length != (type == Type.DOUBLE ? Double.BYTES : type == Type.FLOAT ? Float.BYTES : -1)) {
            return false;
        }
        ByteBuffer number = ByteBuffer.wrap(least).order(ByteOrder.LITTLE_ENDIAN);
        return (type == Type.DOUBLE ? number.getDouble() : number.getFloat()) < 0;
    }

    void requireKnownCodec(String name, Field field) {
        for (RowGroup group : groups) {
            CompressionCodec codec = chunk(group, field).getCodec();
            if (!Pages.CODECS.contains(codec)) {
                throw new BadInputException(name + " is compressed with " + codec
                        + ", which cannot be read. Save it with Snappy, Zstandard or gzip.");
            }
        }
    }

    static ColumnMetaData chunk(RowGroup group, Field field) {
        ColumnChunk chunk = group.getColumns().get(field.leaf());
        return chunk.getMeta_data();
    }

    private static Set<String> pandasIndex(FileMetaData contents) throws IOException {
        Set<String> names = new HashSet<>();
        for (KeyValue entry :
                contents.isSetKey_value_metadata() ? contents.getKey_value_metadata() : List.<KeyValue>of()) {
            // The usual index is a range, which is no column, and needs no parser to be loaded.
            if (entry.getKey().equals("pandas")
                    && entry.isSetValue()
                    && !entry.getValue().matches("(?s)\\{\"index_columns\": \\[[]{].*")) {
                try (JsonParser json = new JsonFactory().createParser(entry.getValue())) {
                    for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
                        if (token == JsonToken.VALUE_STRING
                                && json.getParsingContext()
                                        .pathAsPointer()
                                        .toString()
                                        .matches("/index_columns/\\d+")) {
                            names.add(json.getText());
                        }
                    }
                }
            }
        }
        return names;
    }

    /** The root's children. The schema is a tree listed depth first, and each of its leaves has a chunk. */
    private static List<Field> fields(List<SchemaElement> schema) {
        Iterator<SchemaElement> elements = schema.iterator();
        List<Field> fields = new ArrayList<>();
        List<Leaf> leaves = new ArrayList<>();
        for (int left = elements.next().getNum_children(); left > 0; left--) {
            SchemaElement column = elements.next();
            int first = leaves.size();
            addLeaves(List.of(column), elements, leaves);
            fields.add(new Field(column, first, List.copyOf(leaves.subList(first, leaves.size()))));
        }
        Decoding.require(!elements.hasNext(), "the schema has loose entries");
        return fields;
    }

    private static void addLeaves(List<SchemaElement> path, Iterator<SchemaElement> elements, List<Leaf> leaves) {
        SchemaElement last = path.get(path.size() - 1);
        if (last.getNum_children() == 0 && last.isSetType()) {
            leaves.add(new Leaf(path, leaves.size()));
        }
        for (int i = 0; i < last.getNum_children(); i++) {
            List<SchemaElement> longer = new ArrayList<>(path);
            longer.add(elements.next());
            addLeaves(longer, elements, leaves);
        }
    }

    private void check() {
        long total = 0;
        for (RowGroup group : groups) {
            total = Math.addExact(total, group.getNum_rows());
            for (Field field : fields) {
                for (Leaf leaf : field.leaves()) {
                    Decoding.require(
                            group.getNum_rows() >= 0
                                    && chunk(group, leaf.value()).getNum_values() >= group.getNum_rows(),
                            "a column is too short");
                }
                if (field.isFlat()) {
                    ColumnMetaData chunk = chunk(group, field);
                    Decoding.require(
                            group.getNum_rows() >= 0
                                    && chunk.getNum_values() == group.getNum_rows()
                                    && chunk.getType() == field.element().getType()
                                    && chunk.getPath_in_schema().equals(List.of(field.name())),
                            "a column does not match the schema");
                }
            }
        }
        Decoding.require(total == rows, "the row counts do not add up");
    }
}
