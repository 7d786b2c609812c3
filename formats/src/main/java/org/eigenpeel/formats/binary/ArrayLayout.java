package org.eigenpeel.formats.binary;

import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.Shape;

/**
 * Where and how an array of any rank lies in a file. The first index is the row; the others are flattened, last fastest.
 *
 * @param offset where the first number starts
 * @param columnMajor the first index runs fastest, as in Fortran
 */
public record ArrayLayout(long offset, Element element, ByteOrder order, List<Long> dimensions, boolean columnMajor) {

    public long rows() {
        return dimensions.isEmpty() ? 1 : dimensions.get(0);
    }

    /** The numbers in a row, or the largest long if there are more. */
    public long columns() {
        long columns = 1;
        for (int axis = 1; axis < dimensions.size(); axis++) {
            columns = times(columns, dimensions.get(axis));
        }
        return columns;
    }

    /** The bytes that the numbers take, or the largest long if there are more. */
    public long bytes() {
        return times(times(rows(), columns()), element.bytes());
    }

    /** Such as "60000 x 28 x 28". */
    public String describe() {
        return dimensions.isEmpty()
                ? "1"
                : dimensions.stream().map(String::valueOf).collect(Collectors.joining(" x "));
    }

    /** The shape of a table of these rows; refuses one that cannot be held. */
    Shape shape(String name) {
        int columns = Faults.checkedColumns(name, columns());
        if (columns == 0 || bytes() > Long.MAX_VALUE / 8) {
            throw new BadInputException(name + " declares a shape of " + describe() + ", which "
                    + (columns == 0 ? "has no columns." : "cannot be held."));
        }
        List<Integer> image = new ArrayList<>();
        for (int axis = 1; dimensions.size() > 2 && axis < dimensions.size(); axis++) {
            image.add(dimensions.get(axis).intValue());
        }
        long memory = rows() * columns * element.cellType().bytes();
        return new Shape(rows(), columns, false, memory, List.of(), List.copyOf(image));
    }

    private static long times(long a, long b) {
        return b != 0 && a > Long.MAX_VALUE / b ? Long.MAX_VALUE : a * b;
    }
}
