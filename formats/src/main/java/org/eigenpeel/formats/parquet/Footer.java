package org.eigenpeel.formats.parquet;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.solver.BadInputException;

/** A Parquet file's table of contents, checked against itself. */
record Footer(List<Field> fields, List<RowGroup> groups, long rows) {
    private static final int TAIL_BYTES = 8;

    static Footer read(String name, Path file) throws IOException {
        byte[] bytes;
        try (FileChannel channel = FileChannel.open(file)) {
            long size = channel.size();
            byte[] tail = Pages.bytesAt(channel, Math.max(0, size - TAIL_BYTES), TAIL_BYTES);
            if (!new String(tail, 4, 4, StandardCharsets.ISO_8859_1).equals("PAR1")) {
                throw new EOFException();
            }
            int length = ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN).getInt();
            if (length <= 0 || length > size - TAIL_BYTES) {
                throw Faults.damaged(name, "its footer is larger than the file");
            }
            bytes = Pages.bytesAt(channel, size - TAIL_BYTES - length, length);
        }
        return Damage.guard(name, () -> "its footer", () -> {
            FileMetaData contents = Util.readFileMetaData(new ByteArrayInputStream(bytes), bytes.length + 1024);
            if (contents.isSetEncryption_algorithm()) {
                throw new BadInputException(name + " is encrypted. Save it without encryption.");
            }
            Footer footer = new Footer(fields(contents.getSchema()), contents.getRow_groups(), contents.getNum_rows());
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

    static ColumnMetaData chunk(RowGroup group, Field field) {
        ColumnChunk chunk = group.getColumns().get(field.leaf());
        return chunk.getMeta_data();
    }

    /** The root's children. The schema is a tree listed depth first, and each of its leaves has a chunk. */
    private static List<Field> fields(List<SchemaElement> schema) {
        List<Field> fields = new ArrayList<>();
        int next = 1;
        int leaves = 0;
        for (int i = 0; i < schema.get(0).getNum_children(); i++) {
            fields.add(new Field(schema.get(next), leaves));
            for (int pending = 1; pending > 0; pending--) {
                SchemaElement element = schema.get(next++);
                pending += element.getNum_children();
                leaves += element.getNum_children() == 0 && element.isSetType() ? 1 : 0;
            }
        }
        Damage.require(next == schema.size(), "the schema has loose entries");
        return fields;
    }

    private void check() {
        long total = 0;
        for (RowGroup group : groups) {
            total = Math.addExact(total, group.getNum_rows());
            for (Field field : fields) {
                if (field.isFlat()) {
                    ColumnMetaData chunk = chunk(group, field);
                    Damage.require(
                            group.getNum_rows() >= 0
                                    && chunk.getNum_values() == group.getNum_rows()
                                    && chunk.getType() == field.element().getType()
                                    && chunk.getPath_in_schema().equals(List.of(field.name())),
                            "a column does not match the schema");
                }
            }
        }
        Damage.require(total == rows, "the row counts do not add up");
    }
}
