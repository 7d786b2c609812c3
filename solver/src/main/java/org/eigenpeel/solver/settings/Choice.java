package org.eigenpeel.solver.settings;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.eigenpeel.solver.BadInputException;

/** An enum whose constants the user types in lower case, with hyphens. */
public interface Choice {
    String name();

    default String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** The constant that {@code label} names, in any letter case; {@code option} is for the error message. */
    static <E extends Enum<E> & Choice> E parse(Class<E> type, String option, String label) {
        List<E> all = List.of(type.getEnumConstants());
        return all.stream()
                .filter(choice -> choice.label().equalsIgnoreCase(label))
                .findFirst()
                .orElseThrow(() -> new BadInputException(option + " must be one of "
                        + all.stream().map(choice -> choice.label()).collect(Collectors.joining(", ")) + ", not '"
                        + label + "'"));
    }
}
