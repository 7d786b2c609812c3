package org.eigenpeel.formats.hdf5;

import io.jhdf.api.Dataset;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.dataset.DatasetReader;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.EnumDataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import org.eigenpeel.formats.binary.ArrayLayout;
import org.eigenpeel.formats.binary.Element;
import org.eigenpeel.formats.source.Decoding;
import org.eigenpeel.formats.source.FileBytes;
import org.eigenpeel.solver.BadInputException;
import org.jspecify.annotations.Nullable;

/** A dataset, read by runs of its first index. jHDF's own slices would map and decompress each chunk again for each run. */
final class Hdf5Array {
    private static final int BYTES_AHEAD = 2 << 20;

    private final Hdf5File file;
    private final Dataset dataset;
    private final long[] dimensions;
    private final long rowBytes;
    private final @Nullable ChunkGrid chunks;

    Hdf5Array(Hdf5File file, Dataset dataset) {
        this.file = file;
        this.dataset = dataset;
        dimensions = dataset.isScalar() ? new long[] {1} : dataset.getDimensionsAsLong();
        Decoding.require(Arrays.stream(dimensions).allMatch(length -> length >= 0), "a size is negative");
        rowBytes =
                Arrays.stream(dimensions).skip(1).reduce(dataset.getDataType().getSize(), Math::multiplyExact);
        long bytes = Math.multiplyExact(rows(), rowBytes);
        chunks = bytes > 0 && dataset instanceof ChunkedDataset chunked ? new ChunkGrid(file, chunked, rowBytes) : null;
        if (bytes > 0
                && dataset instanceof ContiguousDataset
                && (dataset.isEmpty() || bytes > file.storage().size() - address())) {
            throw new BadInputException(file.mention(dataset) + " declares " + Arrays.toString(dimensions)
                    + " values, but the file does not hold them.");
        }
    }

    /** How the dataset stores a number; null when it holds something else. True and false count as 1 and 0. */
    static @Nullable Element element(Dataset dataset) {
        DataType type = numberType(dataset);
        int bits = 8 * type.getSize();
        if (type instanceof FixedPoint whole
                && whole.getBitPrecision() == bits
                && List.of(8, 16, 32, 64).contains(bits)) {
            boolean signed =
                    whole.isSigned() && !Hdf5File.text(dataset, "_Unsigned").equalsIgnoreCase("true");
            return Element.valueOf((signed ? "INT" : "UINT") + bits);
        }
        if (type instanceof FloatingPoint real) {
            return switch (bits + "/" + real.getExponentSize()) {
                case "16/5" -> Element.FLOAT16;
                case "16/8" -> Element.BFLOAT16;
                case "32/8" -> Element.FLOAT32;
                case "64/11" -> Element.FLOAT64;
                default -> null;
            };
        }
        return null;
    }

    private static DataType numberType(Dataset dataset) {
        return dataset.getDataType() instanceof EnumDataType named
                        && named.getEnumMapping().containsValue("TRUE")
                ? named.getBaseType()
                : dataset.getDataType();
    }

    long rows() {
        return dimensions[0];
    }

    /** Refuses a dataset that is not numeric. The offset is -1 unless the numbers lie in one piece. */
    ArrayLayout layout() {
        Element element = element(dataset);
        if (element == null) {
            throw new BadInputException(
                    file.mention(dataset) + " does not hold real numbers. Choose another dataset with --array.");
        }
        ByteOrder order = ((OrderedDataType) numberType(dataset)).getByteOrder();
        return new ArrayLayout(
                dataset instanceof ContiguousDataset ? address() : -1,
                element,
                order,
                Arrays.stream(dimensions).boxed().toList(),
                false);
    }

    private long address() {
        return file.storage().getUserBlockSize() + ((ContiguousDataset) dataset).getDataAddress();
    }

    Cursor cursor() {
        return new Cursor();
    }

    /** One reader's way through the dataset. It keeps the rows of the chunks that it decompressed last. */
    final class Cursor {
        private byte[] band = new byte[0];
        private byte[] lent = new byte[0];
        private long bandStart;
        private long bandEnd;

        /** The rows as they are stored. */
        byte[] bytes(long first, int count) {
            return file.guard(dataset, () -> {
                byte[] bytes = new byte[Math.toIntExact(count * rowBytes)];
                read(first, count, bytes);
                return bytes;
            });
        }

        /** The same, at the start of an array that the next call takes over. */
        byte[] borrow(long first, int count) {
            return file.guard(dataset, () -> {
                lent = lent.length < count * rowBytes ? new byte[Math.toIntExact(count * rowBytes)] : lent;
                read(first, count, lent);
                return lent;
            });
        }

        /** The rows as jHDF gives them: an array, or a map of arrays for a compound. */
        Object objects(long first, int count) {
            return file.guard(
                    dataset,
                    () -> DatasetReader.readDataset(
                            dataset.getDataType(), ByteBuffer.wrap(bytes(first, count)), count, file.storage()));
        }

        private void read(long first, int count, byte[] into) throws IOException {
            Decoding.require(first >= 0 && first + count <= rows(), "it is shorter than the arrays beside it");
            int size = (int) (count * rowBytes);
            if (chunks != null && chunks.plainRows()) {
                chunks.read(first, first + count, into);
            } else if (chunks != null) {
                for (long row = first; row < first + count; ) {
                    if (row < bandStart || row >= bandEnd) {
                        fillBand(chunks, row, first + count);
                    }
                    long end = Math.min(first + count, bandEnd);
                    System.arraycopy(
                            band, (int) ((row - bandStart) * rowBytes), into, (int) ((row - first) * rowBytes), (int)
                                    ((end - row) * rowBytes));
                    row = end;
                }
            } else if (dataset instanceof ContiguousDataset) {
                FileBytes.read(file.channel(), address() + first * rowBytes, into, 0, size);
            } else if (size > 0) {
                ((DatasetBase) dataset).getDataBuffer().get((int) (first * rowBytes), into, 0, size);
            }
        }

        /** A reader that goes straight on gets ever more chunks at a time, so that the lanes can share them. */
        private void fillBand(ChunkGrid chunks, long row, long wanted) throws IOException {
            long ahead = row == bandEnd ? Math.min(2 * (bandEnd - bandStart), BYTES_AHEAD / rowBytes) : 0;
            long chunkEnd = Math.min(rows(), ((Math.max(wanted, row + ahead) - 1) / chunks.rows() + 1) * chunks.rows());
            long most = Math.max(1, Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 8) / rowBytes);
            long end = Math.min(chunkEnd, row + most);
            int size = Math.toIntExact((end - row) * rowBytes);
            band = band.length < size ? new byte[size] : band;
            chunks.read(row, end, band);
            bandStart = row;
            bandEnd = end;
        }
    }
}
