package org.eigenpeel.formats;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.rows.SparseRows;
import org.jspecify.annotations.Nullable;

/** Turns the numbers that {@code --missing-value} names into missing cells. */
final class MissingCodes extends ForwardingTable {
    private final Recoding ofFloats;
    private final Recoding ofOthers;

    private MissingCodes(Table inner, double[] codes) {
        super(inner);
        ofFloats = recoding(codes, true);
        ofOthers = recoding(codes, false);
    }

    /** The table itself when no spelling is a number. */
    static Table apply(Table table, List<String> spellings) {
        double[] codes = spellings.stream()
                .map(MissingCodes::withPoint)
                .filter(word -> word.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?"))
                .mapToDouble(Double::parseDouble)
                .toArray();
        if (table.shape().sparse() && Arrays.stream(codes).anyMatch(code -> code == 0)) {
            throw new BadInputException(
                    "--missing-value cannot be 0 for " + table.name() + ", which is sparse and stores no zeros.");
        }
        return codes.length == 0 ? table : new MissingCodes(table, codes);
    }

    private static String withPoint(String spelling) {
        String word = spelling.replace('−', '-');
        if (word.matches("[-+]?[1-9]\\d{0,2}(,\\d{3})+")) {
            throw new BadInputException("--missing-value " + Faults.quoted(spelling) + " has a comma that may group"
                    + " thousands or start decimals. Write the number with a decimal point, or with no separator.");
        }
        return word.replace(',', '.');
    }

    @Override
    public BlockReader read(Share share) {
        return new PassingReader(inner.read(share)) {
            @Override
            public @Nullable RowBlock next(Room room) {
                RowBlock block = inner.next(room);
                if (block instanceof SparseRows sparse) {
                    double[] values = sparse.value().clone();
                    return ofOthers.markGaps(values)
                            ? new SparseRows(sparse.columns(), sparse.start(), sparse.column(), values)
                            : block;
                }
                if (block instanceof DenseRows dense) {
                    Recoding recoding = dense.type() == CellType.FLOAT32 ? ofFloats : ofOthers;
                    return recoding.apply(dense, recoding.keeps(dense.type()) ? room : Room.NEW_EACH_TIME);
                }
                return null;
            }

            @Override
            boolean isChanged() {
                return true;
            }
        };
    }

    /**
     * A code such as -99.9 is another number once it is stored in {@code single} precision. Sparse rows and columns of
     * mixed types arrive widened, so that number counts there too, unless it is one in its own right, as 1e8 is for 99999999.
     */
    private static Recoding recoding(double[] codes, boolean single) {
        DoubleStream rounded = Arrays.stream(codes)
                .filter(code -> single || Double.parseDouble(Float.toString((float) code)) == code)
                .map(code -> (float) code);
        return new Recoding(
                DoubleStream.concat(Arrays.stream(codes), rounded).distinct().toArray(), 1, 0);
    }
}
