package org.eigenpeel.server.store;

import static java.util.Objects.requireNonNull;

import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.eigenpeel.protocol.http.Refusal;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.settings.ReadOptions;

/** What a job's user calls its files, so that no message or result shows a node's own paths. */
final class UsersNames {
    private static final int STORAGE_FAILED = 502;

    private final Map<String, String> namesByPath = new HashMap<>();

    /** The first name that a path is given stays. */
    void add(String path, String name) {
        namesByPath.putIfAbsent(path, name);
    }

    <T> T worded(Supplier<T> step) {
        try {
            return step.get();
        } catch (BadInputException fault) {
            throw new BadInputException(inUsersTerms(String.valueOf(fault.getMessage())), fault);
        } catch (UncheckedIOException outage) {
            // As it is, this would be reported as a fault of the store.
            throw new Refusal(STORAGE_FAILED, inUsersTerms(String.valueOf(outage.getMessage())));
        }
    }

    /** The text with each of the job's paths replaced by the name that the user gave. */
    String inUsersTerms(String text) {
        String paths = namesByPath.keySet().stream()
                .sorted(Comparator.comparingInt(String::length).reversed())
                .map(Pattern::quote)
                .collect(Collectors.joining("|"));
        return paths.isEmpty()
                ? text
                : Pattern.compile("(" + paths + ")(/?)").matcher(text).replaceAll(match -> {
                    String name = requireNonNull(namesByPath.get(match.group(1)));
                    return Matcher.quoteReplacement(name.endsWith("/") ? name : name + match.group(2));
                });
    }

    Solution inUsersTerms(Solution found, ReadOptions given) {
        return new Solution(
                found.rows(),
                found.columnNames(),
                found.imageShape(),
                found.eigenvalues(),
                found.components(),
                found.mean(),
                found.scale(),
                found.totalVariance(),
                found.residuals(),
                found.converged(),
                found.shortfall(),
                found.metricM(),
                found.metricE(),
                found.run().withTexts(this::inUsersTerms),
                found.settings(),
                found.readOptions().toBuilder()
                        .labels(given.labels())
                        .weights(given.weights())
                        .columnWeights(given.columnWeights())
                        .build(),
                found.variances());
    }
}
