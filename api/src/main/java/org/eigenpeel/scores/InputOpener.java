package org.eigenpeel.scores;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.Tables;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.settings.ReadOptions;

/**
 * Opens a transform's input so that the model's columns are the ones in use, and all others are carried as labels.
 *
 * @param given the user's options, whose own choice of columns comes first
 * @param training the options with which the model's own rows were read
 */
record InputOpener(List<String> inputs, ReadOptions given, Columns needed, ReadOptions training) {
    Table open() {
        ReadOptions plain = given.toBuilder()
                // A LIBSVM file shows neither its width nor, unless it uses index 0, where its indices start.
                .features(requireNonNullElse(given.features(), requireNonNullElse(training.features(), needed.count())))
                .firstIndex(given.firstIndex() == null ? training.firstIndex() : given.firstIndex())
                .build();
        if (!given.columns().isEmpty()) {
            return Tables.open(inputs, plain);
        }
        ReadOptions chosen = choose(plain);
        if (chosen.equals(plain) || !canReopen()) {
            return Tables.open(inputs, chosen);
        }
        try {
            return fitting(Tables.open(inputs, chosen));
        } catch (BadInputException refusal) {
            return withoutChoice(plain, refusal);
        }
    }

    private ReadOptions choose(ReadOptions plain) {
        ReadOptions.Builder chosen = plain.toBuilder();
        if (!needed.names().isEmpty() && !Boolean.FALSE.equals(given.header())) {
            chosen.columns(needed.names()).exclude(List.of());
            // Names that are numbers, such as wavelengths, would otherwise be taken for a row.
            if (Boolean.TRUE.equals(training.header())) {
                chosen.header(true);
            }
        } else if (needed.names().isEmpty() && given.exclude().isEmpty() && given.label() == null) {
            chosen.columns(training.columns()).exclude(training.exclude()).label(training.label());
        }
        return chosen.build();
    }

    private boolean canReopen() {
        return inputs.stream()
                .allMatch(name ->
                        !name.equals("-") && (Files.isRegularFile(Path.of(name)) || Files.isDirectory(Path.of(name))));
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
            needed.arrangement(table);
            return table;
        } catch (BadInputException misfit) {
            table.close();
            throw misfit;
        }
    }
}
