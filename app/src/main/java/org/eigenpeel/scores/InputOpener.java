package org.eigenpeel.scores;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.eigenpeel.data.Table;
import org.eigenpeel.data.Tables;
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
                .features(given.features() == null ? training.features() : given.features())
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
        if (!needed.names().isEmpty() && !Boolean.FALSE.equals(given.header())) {
            return plain.toBuilder().columns(needed.names()).exclude(List.of()).build();
        }
        return needed.names().isEmpty() && given.exclude().isEmpty()
                ? plain.toBuilder()
                        .columns(training.columns())
                        .exclude(training.exclude())
                        .build()
                : plain;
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
