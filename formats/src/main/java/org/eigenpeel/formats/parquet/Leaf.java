package org.eigenpeel.formats.parquet;

import java.util.List;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.SchemaElement;

/**
 * A value at any depth of a column.
 *
 * @param path the schema's elements from the column down to the value
 * @param index the place of its chunk in a row group
 */
record Leaf(List<SchemaElement> path, int index) {
    Field value() {
        return new Field(path.get(path.size() - 1), index, List.of());
    }

    /** The lists that it lies in. */
    int depth() {
        return (int) path.stream()
                .filter(step -> step.getRepetition_type() == FieldRepetitionType.REPEATED)
                .count();
    }

    /** The definition level of a value that is there. */
    int presentLevel() {
        return (int) path.stream()
                .filter(step -> step.getRepetition_type() != FieldRepetitionType.REQUIRED)
                .count();
    }

    /** Whether the level just below {@link #presentLevel} stands for a null value, and not for a null or empty list. */
    boolean nullable() {
        return value().element().getRepetition_type() == FieldRepetitionType.OPTIONAL;
    }

    /** Whether the column is a plain list of these values, in any of the three forms, and not a list of records. */
    boolean isListed() {
        SchemaElement column = path.get(0);
        if (path.size() == 1 || depth() != 1) {
            return depth() == 1;
        }
        SchemaElement middle = path.get(1);
        boolean record = middle.getName().equals("array") || middle.getName().equals(column.getName() + "_tuple");
        return middle.getRepetition_type() == FieldRepetitionType.REPEATED
                && (path.size() == 2 || (path.size() == 3 && !record));
    }
}
