package org.eigenpeel.scores;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.Tables;
import org.eigenpeel.formats.source.Locations;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.settings.ReadOptions;
import org.jspecify.annotations.Nullable;

/**
 * Opens a transform's input so that the model's columns are the ones in use, and all others are carried as labels.
 *
 * @param given the user's options, whose own choice of columns comes first
 * @param training the options with which the model's own rows were read
 */
record InputOpener(List<String> inputs, ReadOptions given, NeededColumns needed, ReadOptions training) {
    Table open() {
        ReadOptions plain = inherited();
        ReadOptions asFitted = withLayout(plain);
        if (!canReopen()) {
            return Tables.open(inputs, requireNonNullElse(choose(asFitted), asFitted));
        }
        // The model's names show which way of reading is right. Without names, only the user can say.
        List<ReadOptions> ways = new ArrayList<>(List.of(asFitted));
        if (!Objects.equals(asFitted.headerRows(), plain.headerRows())
                || !Objects.equals(asFitted.label(), plain.label())) {
            ways.add(plain);
        }
        if (training.transpose() && !plain.transpose() && !needed.names().isEmpty()) {
            ways.add(withLayout(plain.toBuilder().transpose(true).build()));
        }
        BadInputException first = null;
        for (ReadOptions way : ways) {
            try {
                return open(way);
            } catch (BadInputException refusal) {
                first = first == null ? refusal : first;
            }
        }
        throw requireNonNull(first);
    }

    private Table open(ReadOptions plain) {
        ReadOptions chosen = choose(plain);
        if (chosen == null) {
            return fitting(Tables.open(inputs, plain));
        }
        try {
            return fitting(Tables.open(inputs, chosen));
        } catch (BadInputException refusal) {
            return withoutChoice(plain, refusal);
        }
    }

    /** The user's options, with what holds for any rows that are like the model's, and with no weights. */
    private ReadOptions inherited() {
        return given.toBuilder()
                // A LIBSVM file shows neither its width nor, unless it uses index 0, where its indices start.
                .features(requireNonNullElse(given.features(), requireNonNullElse(training.features(), needed.count())))
                .firstIndex(given.firstIndex() == null ? training.firstIndex() : given.firstIndex())
                .missingValues(given.missingValues().isEmpty() ? training.missingValues() : given.missingValues())
                .exclude(withWeights(given))
                .weights(null)
                .columnWeights(null)
                .build();
    }

    /** A column of weights is no feature. Where columns have names, the model's own leave it out. */
    private List<String> withWeights(ReadOptions options) {
        String weights = options.weights();
        boolean numbered = weights != null && needed.names().isEmpty() && weights.matches("\\d+");
        return numbered
                ? Stream.concat(options.exclude().stream(), Stream.of(weights)).toList()
                : options.exclude();
    }

    /** Adds how the model's file was laid out, which a new file may or may not share. */
    private ReadOptions withLayout(ReadOptions plain) {
        Integer headerRows = training.headerRows();
        // Several lines of names are joined, so reading a file that has fewer gives other names, and fails.
        boolean lines = plain.header() == null && plain.headerRows() == null && headerRows != null && headerRows > 0;
        // A layer of an HDF5 file is a kind of value, whereas a sheet or an array of an archive is a set of rows.
        boolean layer = plain.member() == null
                && training.member() != null
                && inputs.get(0).matches("(?i).*\\.(h5ad|h5|hdf5|nc4?)");
        boolean naming = plain.transpose()
                && training.transpose()
                && plain.label() == null
                && training.label() != null
                && !needed.names().isEmpty();
        return plain.toBuilder()
                .headerRows(lines ? headerRows : plain.headerRows())
                .member(layer ? training.member() : plain.member())
                .label(naming ? training.label() : plain.label())
                .build();
    }

    /** The options with the model's columns chosen; null when there is nothing to choose. */
    private @Nullable ReadOptions choose(ReadOptions plain) {
        // Under --transpose the model's columns are the file's rows, which are picked once they are read.
        if (!given.columns().isEmpty() || (plain.transpose() && !needed.names().isEmpty())) {
            return null;
        }
        if (!needed.names().isEmpty()
                && !Boolean.FALSE.equals(given.header())
                && !Objects.equals(given.headerRows(), 0)) {
            // Names that are numbers, such as wavelengths, would otherwise be taken for a row.
            Boolean header = Boolean.TRUE.equals(training.header()) ? training.header() : plain.header();
            return plain.toBuilder()
                    .columns(needed.names())
                    .exclude(List.of())
                    .header(header)
                    .build();
        }
        boolean inherits = needed.names().isEmpty() && plain.exclude().isEmpty() && given.label() == null;
        return !inherits
                        || (training.columns().isEmpty()
                                && withWeights(training).isEmpty()
                                && training.label() == null)
                ? null
                : plain.toBuilder()
                        .columns(training.columns())
                        .exclude(withWeights(training))
                        .label(training.label())
                        .build();
    }

    private boolean canReopen() {
        return inputs.stream()
                .allMatch(name -> !name.equals("-")
                        && (Files.isRegularFile(Locations.path(name)) || Files.isDirectory(Locations.path(name))));
    }

    /** The input may have no names at all, and then goes by position. */
    private Table withoutChoice(ReadOptions plain, BadInputException refusal) {
        Table table;
        try {
            table = Tables.open(inputs, plain);
        } catch (BadInputException also) {
            refusal.addSuppressed(also);
            throw refusal;
        }
        if (needed.names().isEmpty() || table.shape().columnNames().isEmpty()) {
            return fitting(table);
        }
        try (table) {
            needed.refuseAbsent(table);
        }
        throw refusal;
    }

    private Table fitting(Table table) {
        try {
            needed.places(table);
            return table;
        } catch (BadInputException misfit) {
            table.close();
            throw misfit;
        }
    }
}
