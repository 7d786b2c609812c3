package org.eigenpeel.cli;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eigenpeel.Eigenpeel;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.settings.Resources;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What this process may use. The launcher reads {@code --memory} too, to size the heap. */
public final class ResourceOptions {
    private static final Pattern SIZE = Pattern.compile("(?i)(\\d{1,15}(?:\\.\\d+)?) ?([kmgt]?)(?:i?b)?");
    private static final long LEAST_MEMORY = 256L << 20;

    @Option(
            names = "--memory",
            paramLabel = "SIZE",
            description = "What the process may use in all, such as 1g. Default: 80%% of the machine's or container's.")
    private @Nullable String memory;

    @Mixin
    private final ThreadsOption threads = new ThreadsOption();

    public Resources resources() {
        return new Resources(memory == null ? Eigenpeel.defaultMemory() : bytes(memory), threads.count());
    }

    /** For work that stays in this process. {@code submit} refuses no value of these options. */
    int threads() {
        return Math.max(1, threads.count());
    }

    boolean given() {
        return memory != null || threads.given();
    }

    /** What a command line most likely asks for, without parsing all of it. */
    static Resources glance(List<String> arguments) {
        ResourceOptions options = new ResourceOptions();
        options.memory = value(arguments, "--memory");
        String threads = value(arguments, "--threads");
        options.threads.set(threads == null ? null : Integer.valueOf(threads));
        return options.resources();
    }

    private static @Nullable String value(List<String> arguments, String option) {
        for (int i = 0; i < arguments.size(); i++) {
            if (arguments.get(i).startsWith(option + "=")) {
                return arguments.get(i).substring(option.length() + 1);
            }
            if (i > 0 && arguments.get(i - 1).equals(option)) {
                return arguments.get(i);
            }
        }
        return null;
    }

    private static long bytes(String text) {
        long bytes = size("--memory", text);
        if (bytes < LEAST_MEMORY) {
            throw new BadInputException("--memory " + text + " is less than the JVM itself needs; give 512m or more");
        }
        return bytes;
    }

    /** The bytes in a size such as {@code 1.5g}; {@code option} is for the error message. */
    public static long size(String option, String text) {
        Matcher parts = SIZE.matcher(text);
        if (!parts.matches()) {
            throw new BadInputException(option + " takes a size such as 800m or 1.5g, not '" + text + "'");
        }
        String unit = parts.group(2).toLowerCase(Locale.ROOT);
        int power = unit.isEmpty() ? 0 : "kmgt".indexOf(unit) + 1;
        return (long) Math.scalb(Double.parseDouble(parts.group(1)), 10 * power);
    }
}
