package org.eigenpeel.cli;

import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import org.eigenpeel.ReadSettings;
import org.eigenpeel.Settings;
import org.eigenpeel.synthetic.Spectrum;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Enum constants as the user types them: in any letter case, with hyphens. */
final class Choices {
    private Choices() {}

    /** The labels of one enum, for the help and for completion. */
    abstract static class Of<E extends Enum<E>> implements Iterable<String>, ITypeConverter<E> {
        private final List<E> constants;

        Of(E[] constants) {
            this.constants = List.of(constants);
        }

        private static String label(Enum<?> constant) {
            return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
        }

        @Override
        public final Iterator<String> iterator() {
            return constants.stream().map(Of::label).iterator();
        }

        @Override
        public final E convert(String text) {
            return constants.stream()
                    .filter(constant -> label(constant).equalsIgnoreCase(text))
                    .findFirst()
                    .orElseThrow(() ->
                            new TypeConversionException("'" + text + "' is not one of " + String.join(", ", this)));
        }
    }

    static final class Methods extends Of<Settings.Method> {
        Methods() {
            super(Settings.Method.values());
        }
    }

    static final class Schedules extends Of<Settings.Schedule> {
        Schedules() {
            super(Settings.Schedule.values());
        }
    }

    static final class Layouts extends Of<Settings.Layout> {
        Layouts() {
            super(Settings.Layout.values());
        }
    }

    static final class Ends extends Of<Settings.Which> {
        Ends() {
            super(Settings.Which.values());
        }
    }

    static final class Gaps extends Of<ReadSettings.Missing> {
        Gaps() {
            super(ReadSettings.Missing.values());
        }
    }

    static final class Spectra extends Of<Spectrum> {
        Spectra() {
            super(Spectrum.values());
        }
    }
}
