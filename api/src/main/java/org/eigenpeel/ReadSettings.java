package org.eigenpeel;

import java.io.File;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import org.eigenpeel.formats.columns.CellRange;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.settings.ReadOptions;

/** How to read {@link Data}. Whatever is not set is found from the file. An instance is immutable. */
public final class ReadSettings {
    private final ReadOptions options;

    private ReadSettings(ReadOptions options) {
        this.options = options;
    }

    /** A builder with nothing set. */
    public static Builder builder() {
        return new Builder();
    }

    ReadOptions options() {
        return options;
    }

    /** What to do about empty, NA and NaN cells. */
    public enum Missing {
        /** Refuse the data, naming the cell. */
        ERROR,
        /** Leave the row out. */
        DROP,
        /** Put the column's mean in the cell. */
        MEAN
    }

    /** Collects settings. Those built earlier are not affected by later calls. */
    public static final class Builder {
        private final ReadOptions.Builder options = ReadOptions.builder();

        private Builder() {}

        /** The columns to use, by name; all numeric ones by default. */
        public Builder columns(List<String> names) {
            options.columns(List.copyOf(names));
            return this;
        }

        /** The columns to leave out, by name. */
        public Builder exclude(List<String> names) {
            options.exclude(List.copyOf(names));
            return this;
        }

        /** {@link Missing#ERROR} by default, and {@link Missing#MEAN} for PLINK files. */
        public Builder missing(Missing policy) {
            options.missing(org.eigenpeel.solver.settings.Missing.valueOf(policy.name()));
            return this;
        }

        /** Whether the samples are in columns. */
        public Builder transpose(boolean transpose) {
            options.transpose(transpose);
            return this;
        }

        /** A column to set aside and carry along as text. It colours the scores in the report. */
        public Builder label(String column) {
            options.label(column);
            return this;
        }

        /** A text table's cell separator; a space stands for runs of blanks. */
        public Builder delimiter(char delimiter) {
            options.delimiter(delimiter);
            return this;
        }

        /** A text table's decimal mark, a point or a comma. */
        public Builder decimal(char mark) {
            options.decimal(mark);
            return this;
        }

        /** Whether a text table or a sheet starts with column names. */
        public Builder header(boolean header) {
            options.header(header);
            return this;
        }

        /** A text table's character set. */
        public Builder encoding(Charset encoding) {
            options.encoding(encoding.name());
            return this;
        }

        /** The sheet of a workbook, the array of an {@code .npz}, or a dataset, layer or genome in an HDF5 file. */
        public Builder sheet(String name) {
            options.member(name);
            return this;
        }

        /** A LIBSVM file's number of columns. */
        public Builder features(int count) {
            options.features(count);
            return this;
        }

        /** The index of a LIBSVM file's first column, 0 or 1. */
        public Builder firstIndex(int index) {
            options.firstIndex(index);
            return this;
        }

        /** More spellings of a missing cell, such as {@code -999} or {@code -}. */
        public Builder missingValues(List<String> spellings) {
            options.missingValues(List.copyOf(spellings));
            return this;
        }

        /** How many lines of column names a text table or a sheet has. */
        public Builder headerRows(int count) {
            options.headerRows(count);
            return this;
        }

        /** The samples to leave out, by name. */
        public Builder excludeRows(List<String> names) {
            options.excludeRows(List.copyOf(names));
            return this;
        }

        /** The part of a sheet or text table to read, such as {@code A1:F50}. */
        public Builder range(String cells) {
            options.range(cells);
            return this;
        }

        /** The true-or-false column of an {@code .h5ad} file that picks the features to use. */
        public Builder mask(String name) {
            options.mask(name);
            return this;
        }

        /** A file with a label for each row, for the scores and the report's colours. */
        public Builder labels(Path file) {
            options.labels(file.toString());
            return this;
        }

        /** A weight of 0 or more for each row: the path of a file if there is one, or else the name of a column. */
        public Builder weights(String columnOrFile) {
            // The readers take a name without a path separator for a column.
            File file = new File(columnOrFile);
            options.weights(file.getParent() == null && file.isFile() ? "./" + columnOrFile : columnOrFile);
            return this;
        }

        /** A file with a positive weight for each column's variance. */
        public Builder columnWeights(Path file) {
            options.columnWeights(file.toString());
            return this;
        }

        /**
         * The settings so far.
         *
         * @throws InputException if a value is out of range
         */
        public ReadSettings build() {
            return InputException.from(() -> new ReadSettings(checked(options.build())));
        }

        private static ReadOptions checked(ReadOptions options) {
            if (options.decimal() != null && options.decimal() != '.' && options.decimal() != ',') {
                throw new BadInputException("--decimal must be '.' or ',', not '" + options.decimal() + "'");
            }
            if (options.features() != null && options.features() < 1) {
                throw new BadInputException("--features must be at least 1, not " + options.features());
            }
            if (options.firstIndex() != null && options.firstIndex() != 0 && options.firstIndex() != 1) {
                throw new BadInputException("--first-index must be 0 or 1, not " + options.firstIndex());
            }
            if (options.range() != null) {
                CellRange.parse(options.range());
            }
            Integer headerRows = options.headerRows();
            if (headerRows != null && headerRows < 0) {
                throw new BadInputException("--header-rows must be 0 or more, not " + headerRows);
            }
            if (headerRows != null && options.header() != null && options.header() != (headerRows > 0)) {
                throw new BadInputException("--header-rows " + headerRows + " and "
                        + (options.header() ? "--header" : "--no-header") + " contradict each other; give one");
            }
            return options;
        }
    }
}
