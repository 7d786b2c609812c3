package org.eigenpeel.cli;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Hands an option to a builder only if the user gave it, so that defaults live in one place. */
final class Given {
    private Given() {}

    static <T> void pass(@Nullable T value, Consumer<T> setter) {
        if (value != null) {
            setter.accept(value);
        }
    }
}
