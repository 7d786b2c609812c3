package org.eigenpeel.formats.text;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.eigenpeel.formats.columns.Contents;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.settings.ReadOptions;
import org.junit.jupiter.api.io.TempDir;

/** Reads texts as files. */
abstract class CsvFiles {
    @TempDir
    Path folder;

    Path write(byte[] bytes) {
        try {
            return Files.write(folder.resolve("t.csv"), bytes);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    Path write(String text) {
        return write(text.getBytes(StandardCharsets.UTF_8));
    }

    Contents read(String text) {
        return read(text, Contents.options());
    }

    Contents read(String text, ReadOptions.Builder options) {
        return Contents.of(write(text), options);
    }

    void assertRefused(String text, String... words) {
        assertRefused(text, Contents.options(), words);
    }

    void assertRefused(String text, ReadOptions.Builder options, String... words) {
        assertThatThrownBy(() -> read(text, options))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(words);
    }
}
