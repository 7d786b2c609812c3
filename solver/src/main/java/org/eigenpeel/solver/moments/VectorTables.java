package org.eigenpeel.solver.moments;

import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.AND;
import static jdk.incubator.vector.VectorOperators.LSHR;

import java.util.Arrays;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;
import org.eigenpeel.solver.linalg.CacheLines;

/**
 * The method of the Four Russians on the Vector API. A table holds each code's products with the strip, a byte for each row,
 * so adding one 256-bit register stands for 128 multiplications.
 */
final class VectorTables implements ProductTables {

    private static final VectorSpecies<Long> LONGS = LongVector.SPECIES_PREFERRED;
    private static final int STRIP_LONGS = 4 * LONGS.length();
    private static final int CODES = 0b10101010 + 1;
    private static final long EACH_BYTE = 0x0101010101010101L;
    private static final long EVEN_BYTES = 0x00FF00FF00FF00FFL;

    private final int rows;
    private final long[] tables = new long[RUN_GROUPS * CODES * STRIP_LONGS + CacheLines.BYTES / Long.BYTES];
    private final long[] stripCodes = new long[STRIP_LONGS];
    private final long[] runSums = new long[STRIP_LONGS];
    // For each row, its sums with the strip in 16 bits: those of the even bytes, then those of the odd ones.
    private final long[] sums;
    private int strip;
    private int firstTable;

    VectorTables(int rows) {
        this.rows = rows;
        sums = new long[rows * 2 * STRIP_LONGS];
    }

    @Override
    public int stripRows() {
        return STRIP_LONGS * Long.BYTES;
    }

    @Override
    public void begin(int firstRow) {
        strip = firstRow;
        Arrays.fill(sums, strip * 2 * STRIP_LONGS, sums.length, 0);
    }

    @Override
    public void add(byte[] run, int groups) {
        firstTable = CacheLines.firstAligned(tables, Long.BYTES);
        for (int group = 0; group < groups; group++) {
            for (int word = 0; word < STRIP_LONGS; word++) {
                stripCodes[word] = codesOf(run, group, strip + word * Long.BYTES);
            }
            for (int word = 0; word < STRIP_LONGS; word += LONGS.length()) {
                tabulate(group, word);
            }
        }
        for (int row = strip; row < rows; row++) {
            lookUp(run, row, groups);
        }
    }

    @Override
    public int sum(int stripRow, int row) {
        int at = stripRow - strip;
        long four = sums[(2 * row + at % 2) * STRIP_LONGS + at / Long.BYTES];
        return (int) (four >>> (at % Long.BYTES / 2 * Short.SIZE)) & 0xFFFF;
    }

    /** Those of eight rows from {@code first} on. */
    private long codesOf(byte[] run, int group, int first) {
        long eight = 0;
        for (int row = Math.min(rows, first + Long.BYTES) - 1; row >= first; row--) {
            eight = (eight << Byte.SIZE) | (run[row * RUN_GROUPS + group] & 0xFF);
        }
        return eight;
    }

    /** The product is 2 − y for x = 0, and grows by y − 1 with x. Each column triples the codes that are known. */
    private void tabulate(int group, int word) {
        int table = firstTable + group * CODES * STRIP_LONGS + word;
        LongVector codes = load(stripCodes, word);
        LongVector pairs = plus(bits(codes, 0, 0x33 * EACH_BYTE), bits(codes, 2, 0x33 * EACH_BYTE));
        LongVector counts = plus(bits(pairs, 0, 0x0F * EACH_BYTE), bits(pairs, 4, 0x0F * EACH_BYTE));
        exact(all(8 * EACH_BYTE).sub(counts)).intoArray(tables, table);
        for (int column = 0, known = 1; column < 4; column++, known *= 3) {
            extend(table, word, column, known);
        }
    }

    private void extend(int table, int word, int column, int known) {
        LongVector step = plus(bits(load(stripCodes, word), 2 * column, 3 * EACH_BYTE), all(-EACH_BYTE));
        int next = STRIP_LONGS << (2 * column);
        for (int i = 0; i < known; i++) {
            int entry = table + (i % 3 + (i / 3 % 3 << 2) + (i / 9 << 4)) * STRIP_LONGS;
            LongVector one = plus(load(tables, entry), step);
            one.intoArray(tables, entry + next);
            plus(one, step).intoArray(tables, entry + 2 * next);
        }
    }

    /**
     * The four sums are named, as only then do they stay in registers. The method is too long for the JIT to inline, which
     * would run out of room and leave some of the vectors as objects.
     */
    private void lookUp(byte[] run, int row, int groups) {
        LongVector a = exact(LongVector.zero(LONGS));
        LongVector b = a;
        LongVector c = a;
        LongVector d = a;
        for (int group = 0; group < groups; group++) {
            int entry = firstTable + (group * CODES + (run[row * RUN_GROUPS + group] & 0xFF)) * STRIP_LONGS;
            a = plus(a, load(tables, entry));
            b = plus(b, load(tables, entry + LONGS.length()));
            c = plus(c, load(tables, entry + 2 * LONGS.length()));
            d = plus(d, load(tables, entry + 3 * LONGS.length()));
        }
        a.intoArray(runSums, 0);
        b.intoArray(runSums, LONGS.length());
        c.intoArray(runSums, 2 * LONGS.length());
        d.intoArray(runSums, 3 * LONGS.length());
        int even = 2 * row * STRIP_LONGS;
        int odd = even + STRIP_LONGS;
        for (int word = 0; word < STRIP_LONGS; word += LONGS.length()) {
            LongVector bytes = load(runSums, word);
            plus(load(sums, even + word), bits(bytes, 0, EVEN_BYTES)).intoArray(sums, even + word);
            plus(load(sums, odd + word), bits(bytes, Byte.SIZE, EVEN_BYTES)).intoArray(sums, odd + word);
        }
    }

    private static LongVector load(long[] from, int at) {
        return exact(LongVector.fromArray(LONGS, from, at));
    }

    private static LongVector all(long value) {
        return exact(LongVector.broadcast(LONGS, value));
    }

    private static LongVector plus(LongVector x, LongVector y) {
        return exact(x.lanewise(ADD, y));
    }

    /** (x >>> shift) & mask. */
    private static LongVector bits(LongVector x, int shift, long mask) {
        return exact(exact(x.lanewise(LSHR, shift)).lanewise(AND, all(mask)));
    }

    /** The cast tells the JIT the vector's class, which a profile that is not ready would leave to a slow call. */
    private static LongVector exact(LongVector vector) {
        return (LongVector) LONGS.vectorType().cast(vector);
    }
}
