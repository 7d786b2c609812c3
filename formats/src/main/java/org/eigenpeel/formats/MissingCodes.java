package org.eigenpeel.formats;

import java.util.Arrays;
import java.util.List;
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
    private final double[] codes;

    private MissingCodes(Table inner, double[] codes) {
        super(inner);
        this.codes = codes;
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
        return new ForwardingReader(inner.read(share)) {
            @Override
            public @Nullable RowBlock next() {
                RowBlock block = inner.next();
                if (block instanceof SparseRows sparse) {
                    double[] values = sparse.value().clone();
                    return replace(values, false)
                            ? new SparseRows(sparse.columns(), sparse.start(), sparse.column(), values)
                            : block;
                }
                if (block instanceof DenseRows dense) {
                    double[] values = Cells.widen(dense);
                    return replace(values, dense.type() == CellType.FLOAT32)
                            ? DenseRows.of(dense.rows(), dense.columns(), values)
                            : block;
                }
                return null;
            }
        };
    }

    /**
     * A code such as -99.9 is another number once it is stored in {@code single} precision. Sparse rows and columns of
     * mixed types arrive widened, so that number counts there too, unless it is one in its own right, as 1e8 is for 99999999.
     */
    private boolean replace(double[] values, boolean single) {
        boolean found = false;
        for (double code : codes) {
            float rounded = (float) code;
            double stored = single || Double.parseDouble(Float.toString(rounded)) == code ? rounded : code;
            for (int i = 0; i < values.length; i++) {
                if (values[i] == code || values[i] == stored) {
                    values[i] = Double.NaN;
                    found = true;
                }
            }
        }
        return found;
    }
}
