package org.eigenpeel.solver.moments;

import static org.eigenpeel.solver.moments.ProductTables.RUN_GROUPS;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.VectorApi;
import org.eigenpeel.solver.rows.DenseRows;

/** The exact Gram matrix of allele counts less 1. It gathers columns as codes, which {@link ProductTables} multiplies. */
public final class TernaryScatter {

    private static final int GROUP_COLUMNS = 4;
    private static final int RUNS = 64;
    private static final long EACH_BYTE = 0x0101010101010101L;
    // Below these, compiling the kernel or filling its tables takes longer than BLAS would.
    private static final double LEAST_PRODUCTS = 5e10;
    private static final int LEAST_ROWS = 400;

    private final Tile total;
    private final int rows;
    private final ProductTables tables;
    // For each run, the codes of its groups, row by row.
    private final byte[][] codes = new byte[RUNS][];
    private int groups;

    /** It adds to the lower triangle of {@code total}. */
    TernaryScatter(Tile total) {
        this.total = total;
        rows = total.rows();
        tables = ProductTables.forRows(rows);
        Arrays.setAll(codes, run -> new byte[rows * RUN_GROUPS]);
    }

    /** Whether it can run, and would save time on a table of this size. */
    public static boolean pays(int rows, int columns) {
        return rows >= LEAST_ROWS && (double) rows * rows * columns >= LEAST_PRODUCTS && VectorApi.isAvailable();
    }

    /** Whether every cell of a block of bytes is 0, 1 or 2. */
    public static boolean suits(DenseRows block) {
        ByteBuffer cells = block.cells();
        long others = 0;
        int at = 0;
        for (; at + Long.BYTES <= cells.limit() && others == 0; at += Long.BYTES) {
            long eight = cells.getLong(at);
            others = (eight & ~(3 * EACH_BYTE)) | (eight & (eight >> 1) & EACH_BYTE);
        }
        return others == 0 && IntStream.range(at, cells.limit()).allMatch(i -> (cells.get(i) & 0xFF) <= 2);
    }

    /** Adds {@code count} columns from {@code from} on, and sets their moments from column {@code first} on. */
    void add(DenseRows block, int from, int count, Moments moments, int first) {
        int added = (count + GROUP_COLUMNS - 1) / GROUP_COLUMNS;
        if (groups + added > RUNS * RUN_GROUPS) {
            flush();
        }
        // Cells past the end stay 1, which adds nothing.
        ByteBuffer row =
                ByteBuffer.allocate(added * GROUP_COLUMNS).order(block.cells().order());
        Arrays.fill(row.array(), (byte) 1);
        byte[] rowCodes = new byte[added];
        long[] tallies = new long[added];
        int[] ones = new int[count];
        int[] twos = new int[count];
        for (int i = 0; i < rows; i++) {
            block.cells().get(i * block.columns() + from, row.array(), 0, count);
            encode(row, rowCodes, tallies);
            keep(i, rowCodes);
            if (i % 255 == 254 || i == rows - 1) {
                empty(tallies, ones, twos);
            }
        }
        groups += added;
        for (int j = 0; j < count; j++) {
            moments.setFromIntegers(first + j, 0, ones[j] + 2.0 * twos[j], ones[j] + 4.0 * twos[j]);
        }
    }

    /** A tally counts its four columns' ones in its low bytes, and their twos in its high ones. */
    private static void encode(ByteBuffer row, byte[] rowCodes, long[] tallies) {
        for (int group = 0; group < rowCodes.length; group++) {
            int four = row.getInt(group * GROUP_COLUMNS);
            // The product brings the four bytes' low bits together.
            rowCodes[group] = (byte) ((four * 0x41041) >>> 18);
            tallies[group] += (four | ((long) four << 31)) & EACH_BYTE;
        }
    }

    private static void empty(long[] tallies, int[] ones, int[] twos) {
        for (int j = 0; j < ones.length; j++) {
            long tally = tallies[j / GROUP_COLUMNS] >>> (j % GROUP_COLUMNS * Byte.SIZE);
            ones[j] += (int) tally & 0xFF;
            twos[j] += (int) (tally >>> Integer.SIZE) & 0xFF;
        }
        Arrays.fill(tallies, 0);
    }

    private void keep(int i, byte[] rowCodes) {
        for (int done = 0, length; done < rowCodes.length; done += length) {
            int inRun = (groups + done) % RUN_GROUPS;
            length = Math.min(RUN_GROUPS - inRun, rowCodes.length - done);
            System.arraycopy(rowCodes, done, codes[(groups + done) / RUN_GROUPS], i * RUN_GROUPS + inRun, length);
        }
    }

    /** Brings the total up to date. */
    void flush() {
        double[] column = new double[rows];
        for (int strip = 0; strip < rows && groups > 0; strip += tables.stripRows()) {
            tables.begin(strip);
            for (int done = 0; done < groups; done += RUN_GROUPS) {
                tables.add(codes[done / RUN_GROUPS], Math.min(RUN_GROUPS, groups - done));
            }
            synchronized (total) {
                for (int j = strip; j < Math.min(rows, strip + tables.stripRows()); j++) {
                    Tile lower = total.column(j).rows(j, rows);
                    addSums(j, lower.read(0, column));
                    lower.write(0, column);
                }
            }
        }
        groups = 0;
    }

    private void addSums(int j, double[] column) {
        for (int i = j; i < rows; i++) {
            column[i - j] += tables.sum(j, i) - groups * GROUP_COLUMNS;
        }
    }
}
