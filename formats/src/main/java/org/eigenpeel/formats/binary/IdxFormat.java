package org.eigenpeel.formats.binary;

import static java.util.Objects.requireNonNull;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.source.Format;
import org.eigenpeel.formats.source.Source;
import org.eigenpeel.solver.settings.ReadOptions;
import org.jspecify.annotations.Nullable;

/** The IDX files of MNIST and its kin: two zero bytes, a type, a rank, the dimensions, then big-endian numbers. */
public final class IdxFormat implements Format {
    @Override
    public boolean recognises(Source source) throws IOException {
        byte[] head = source.head(4);
        return head.length == 4 && head[0] == 0 && head[1] == 0 && element(head[2]) != null && head[3] > 0;
    }

    @Override
    public Table open(Source source, ReadOptions options) throws IOException {
        int rank = source.head(4)[3];
        int length = 4 + 4 * rank;
        ByteBuffer header = ByteBuffer.wrap(source.head(length));
        if (header.limit() < length) {
            throw new EOFException();
        }
        List<Long> dimensions = new ArrayList<>();
        for (int axis = 0; axis < rank; axis++) {
            dimensions.add(Integer.toUnsignedLong(header.getInt(4 + 4 * axis)));
        }
        Element element = requireNonNull(element(header.get(2)));
        return new ArrayTable(source, new ArrayLayout(length, element, ByteOrder.BIG_ENDIAN, dimensions, false));
    }

    @Override
    public boolean choosesColumns() {
        return false;
    }

    private static @Nullable Element element(byte code) {
        return switch (code) {
            case 0x08 -> Element.UINT8;
            case 0x09 -> Element.INT8;
            case 0x0B -> Element.INT16;
            case 0x0C -> Element.INT32;
            case 0x0D -> Element.FLOAT32;
            case 0x0E -> Element.FLOAT64;
            default -> null;
        };
    }
}
