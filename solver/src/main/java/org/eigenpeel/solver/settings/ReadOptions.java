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
 */
public record ReadOptions(
        List<String> columns,
        List<String> exclude,
        Missing missing,
        boolean transpose,
        @Nullable String label,
        @Nullable Character delimiter,
        @Nullable Character decimal,
        @Nullable Boolean header,
        @Nullable String encoding,
        @Nullable String member,
        @Nullable Integer features,
        @Nullable Integer firstIndex) {

    public static final ReadOptions DEFAULTS = builder().build();

    public ReadOptions {
        columns = List.copyOf(columns);
        exclude = List.copyOf(exclude);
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
                .firstIndex(firstIndex);
    }

    /** Holds the defaults. */
    public static final class Builder {
        private List<String> columns = List.of();
        private List<String> exclude = List.of();
        private Missing missing = Missing.ERROR;
        private boolean transpose;
        private @Nullable String label;
        private @Nullable Character delimiter;
        private @Nullable Character decimal;
        private @Nullable Boolean header;
        private @Nullable String encoding;
        private @Nullable String member;
        private @Nullable Integer features;
        private @Nullable Integer firstIndex;

        private Builder() {}

        public Builder columns(List<String> value) {
            columns = value;
            return this;
        }

        public Builder exclude(List<String> value) {
            exclude = value;
            return this;
        }

        public Builder missing(Missing value) {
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
                    firstIndex);
        }
    }
}
