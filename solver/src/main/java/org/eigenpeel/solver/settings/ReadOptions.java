package org.eigenpeel.solver.settings;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The options that say how to read the input. Null stands for "find it from the file".
 *
 * @param columns the columns to use, by name; empty for all numeric ones
 * @param exclude the columns to leave out, by name
 * @param transpose the file has its samples in columns
 * @param label a column to set aside and carry along as text
 * @param delimiter the cell separator of a text table; a space stands for runs of blanks
 * @param decimal the decimal mark of a text table
 * @param header whether a text table or a sheet starts with column names
 * @param encoding the character set of a text table
 * @param member the sheet of a workbook, or the array of an archive
 * @param features the column count of a LIBSVM file
 * @param firstIndex the index of a LIBSVM file's first column, 0 or 1
 * @param missingValues more spellings of a missing cell
 * @param headerRows the lines of column names
 * @param excludeRows the samples to leave out, by name
 * @param range the part of a sheet or text table to read, such as A1:F50
 * @param mask the true-or-false column of an .h5ad that picks the features
 * @param labels a file with a label for each row
 * @param weights a column, or a file, with a weight for each row
 * @param columnWeights a file with a weight for each column's variance
 */
public record ReadOptions(
        List<String> columns,
        List<String> exclude,
        @Nullable Missing missing,
        boolean transpose,
        @Nullable String label,
        @Nullable Character delimiter,
        @Nullable Character decimal,
        @Nullable Boolean header,
        @Nullable String encoding,
        @Nullable String member,
        @Nullable Integer features,
        @Nullable Integer firstIndex,
        List<String> missingValues,
        @Nullable Integer headerRows,
        List<String> excludeRows,
        @Nullable String range,
        @Nullable String mask,
        @Nullable String labels,
        @Nullable String weights,
        @Nullable String columnWeights) {

    public static final ReadOptions DEFAULTS = builder().build();

    public ReadOptions {
        columns = List.copyOf(columns);
        exclude = List.copyOf(exclude);
        missingValues = List.copyOf(missingValues);
        excludeRows = List.copyOf(excludeRows);
    }

    /** What to do about missing cells: they are an error unless the user or the format has said otherwise. */
    public Missing missingPolicy() {
        return missing == null ? Missing.ERROR : missing;
    }

    public static Builder builder() {
        return new Builder();
    }

    public Builder toBuilder() {
        return builder()
                .columns(columns)
                .exclude(exclude)
                .missing(missing)
                .transpose(transpose)
                .label(label)
                .delimiter(delimiter)
                .decimal(decimal)
                .header(header)
                .encoding(encoding)
                .member(member)
                .features(features)
                .firstIndex(firstIndex)
                .missingValues(missingValues)
                .headerRows(headerRows)
                .excludeRows(excludeRows)
                .range(range)
                .mask(mask)
                .labels(labels)
                .weights(weights)
                .columnWeights(columnWeights);
    }

    /** Holds the defaults. */
    public static final class Builder {
        private List<String> columns = List.of();
        private List<String> exclude = List.of();
        private @Nullable Missing missing;
        private boolean transpose;
        private @Nullable String label;
        private @Nullable Character delimiter;
        private @Nullable Character decimal;
        private @Nullable Boolean header;
        private @Nullable String encoding;
        private @Nullable String member;
        private @Nullable Integer features;
        private @Nullable Integer firstIndex;
        private List<String> missingValues = List.of();
        private @Nullable Integer headerRows;
        private List<String> excludeRows = List.of();
        private @Nullable String range;
        private @Nullable String mask;
        private @Nullable String labels;
        private @Nullable String weights;
        private @Nullable String columnWeights;

        private Builder() {}

        public Builder columns(List<String> value) {
            columns = value;
            return this;
        }

        public Builder exclude(List<String> value) {
            exclude = value;
            return this;
        }

        public Builder missing(@Nullable Missing value) {
            missing = value;
            return this;
        }

        public Builder transpose(boolean value) {
            transpose = value;
            return this;
        }

        public Builder label(@Nullable String value) {
            label = value;
            return this;
        }

        public Builder delimiter(@Nullable Character value) {
            delimiter = value;
            return this;
        }

        public Builder decimal(@Nullable Character value) {
            decimal = value;
            return this;
        }

        public Builder header(@Nullable Boolean value) {
            header = value;
            return this;
        }

        public Builder encoding(@Nullable String value) {
            encoding = value;
            return this;
        }

        public Builder member(@Nullable String value) {
            member = value;
            return this;
        }

        public Builder features(@Nullable Integer value) {
            features = value;
            return this;
        }

        public Builder firstIndex(@Nullable Integer value) {
            firstIndex = value;
            return this;
        }

        public Builder missingValues(List<String> value) {
            missingValues = value;
            return this;
        }

        public Builder headerRows(@Nullable Integer value) {
            headerRows = value;
            return this;
        }

        public Builder excludeRows(List<String> value) {
            excludeRows = value;
            return this;
        }

        public Builder range(@Nullable String value) {
            range = value;
            return this;
        }

        public Builder mask(@Nullable String value) {
            mask = value;
            return this;
        }

        public Builder labels(@Nullable String value) {
            labels = value;
            return this;
        }

        public Builder weights(@Nullable String value) {
            weights = value;
            return this;
        }

        public Builder columnWeights(@Nullable String value) {
            columnWeights = value;
            return this;
        }

        public ReadOptions build() {
            return new ReadOptions(
                    columns,
                    exclude,
                    missing,
                    transpose,
                    label,
                    delimiter,
                    decimal,
                    header,
                    encoding,
                    member,
                    features,
                    firstIndex,
                    missingValues,
                    headerRows,
                    excludeRows,
                    range,
                    mask,
                    labels,
                    weights,
                    columnWeights);
        }
    }
}
