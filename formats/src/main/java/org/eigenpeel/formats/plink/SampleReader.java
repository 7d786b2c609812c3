package org.eigenpeel.formats.plink;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.List;
import org.eigenpeel.formats.Room;
import org.eigenpeel.formats.source.CountingReader;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.FileBytes;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Share;

/** Reads samples. Where the file has a record for each variant, each pass over it gathers a packed panel of them. */
final class SampleReader extends CountingReader {
    private static final long PANEL_BYTES =
            Math.min(1 << 28, Runtime.getRuntime().maxMemory() / 6);
    /** Shorter gaps between the wanted bytes are read too, which costs less than one more system call. */
    private static final int LONGEST_GAP = 1 << 13;

    private final BedTable table;
    private final FileChannel file;
    private final int variants;
    private final int rowBytes;
    /** For each four samples from {@code 4 * panelStart} on, their byte of each variant. */
    private byte[][] panel = new byte[0][];

    private int panelStart;
    private int panelEnd;

    SampleReader(BedTable table, Share share) throws IOException {
        super(
                table.name(),
                share.from(table.shape().rows()),
                share.to(table.shape().rows()));
        this.table = table;
        variants = table.shape().columns();
        rowBytes = Calls.stride(variants);
        file = FileChannel.open(table.file());
    }

    @Override
    protected RowBlock read(long first, long left, Room room) throws IOException {
        int rows = (int) Math.min(left, DenseRows.blockRows(variants));
        byte[] packed = new byte[rows * rowBytes];
        if (!table.byVariant()) {
            FileBytes.read(file, Calls.HEADER_BYTES + first * rowBytes, packed, 0, packed.length);
        }
        for (int row = 0; table.byVariant() && row < rows; row++) {
            int sample = (int) first + row;
            if (sample / 4 >= panelEnd) {
                load(sample / 4, Calls.stride((int) (first + left)));
            }
            pack(panel[sample / 4 - panelStart], 2 * (sample % 4), packed, row * rowBytes);
        }
        return Calls.unpack(packed, rows, variants, room::take);
    }

    private void pack(byte[] fours, int shift, byte[] into, int offset) {
        ByteBuffer words = ByteBuffer.wrap(fours).order(LITTLE_ENDIAN);
        for (int i = 0; i < rowBytes; i++) {
            // The product moves the four calls, a byte apart, next to each other in the top byte.
            into[offset + i] = (byte) ((((words.getInt(4 * i) >>> shift) & 0x03030303) * 0x01041040) >>> 24);
        }
    }

    private void load(int from, int limit) throws IOException {
        if (panel.length == 0) {
            panel = new byte[(int) Math.min(limit - from, Math.max(1, PANEL_BYTES / variants))][4 * rowBytes];
        }
        panelStart = from;
        panelEnd = Math.min(limit, from + panel.length);
        int width = panelEnd - from;
        int stride = Calls.stride(table.calls());
        boolean throughGaps = stride - width <= LONGEST_GAP;
        int step = throughGaps ? stride : width;
        int batch = Math.max(1, (1 << 18) / step);
        byte[] bytes = new byte[batch * step];
        for (int variant = 0; variant < variants; variant += batch) {
            int count = Math.min(batch, variants - variant);
            long position = Calls.HEADER_BYTES + (long) variant * stride + from;
            for (int i = 0; i < (throughGaps ? 1 : count); i++) {
                FileBytes.read(
                        file,
                        position + (long) i * stride,
                        bytes,
                        i * step,
                        throughGaps ? (count - 1) * step + width : width);
            }
            for (int four = 0; four < width; four++) {
                byte[] into = panel[four];
                for (int i = 0; i < count; i++) {
                    into[variant + i] = bytes[i * step + four];
                }
            }
        }
    }

    @Override
    public List<String> labels(int row) {
        return table.labelsOf((int) blockStart() + row);
    }

    @Override
    public String locate(int row) {
        return name() + ", sample " + Faults.quoted(labels(row).get(0));
    }

    @Override
    protected void release() throws IOException {
        file.close();
    }
}
