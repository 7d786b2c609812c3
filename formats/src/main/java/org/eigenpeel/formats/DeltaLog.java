package org.eigenpeel.formats;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.Lines;
import org.eigenpeel.formats.source.SpoolingSource;
import org.eigenpeel.solver.BadInputException;

/** Replays a Delta table's log, since its folder also keeps the parts that were removed or never committed. */
final class DeltaLog {
    static final String FOLDER = "_delta_log";

    private DeltaLog() {}

    /** The log's files, oldest first. */
    static List<Path> commits(Path root) throws IOException {
        return Folders.entries(root.resolve(FOLDER)).stream()
                .filter(file -> Folders.name(file).matches("\\d{20}\\.json"))
                .toList();
    }

    /** Removes from {@code files}, which are all that lie under {@code folder}, those that are not in the table at {@code root}. */
    static void keepLive(Path root, Path folder, List<Path> files) throws IOException {
        Path under = folder.toAbsolutePath().normalize();
        Set<Path> live = new HashSet<>();
        for (String part : liveParts(root)) {
            Path path = root.resolve(part).toAbsolutePath().normalize();
            if (path.startsWith(under)) {
                live.add(path);
            }
        }
        files.removeIf(file -> !live.remove(file.toAbsolutePath().normalize()));
        if (!live.isEmpty()) {
            throw Faults.damaged(
                    root.toString(), "its log lists " + live.iterator().next() + ", which is not there");
        }
    }

    private static Set<String> liveParts(Path root) throws IOException {
        List<Path> commits = commits(root);
        if (commits.isEmpty()
                || !Folders.name(commits.get(commits.size() - 1))
                        .equals(String.format(Locale.ROOT, "%020d.json", commits.size() - 1))) {
            throw unsupported(root, "whose log no longer reaches back to its start");
        }
        ObjectMapper json = new ObjectMapper();
        Map<String, Boolean> hasDeletedRows = new HashMap<>();
        for (Path commit : commits) {
            // Within a commit, the order of the actions means nothing.
            Map<String, Boolean> added = new HashMap<>();
            try (Lines lines = new Lines(SpoolingSource.of(commit))) {
                while (lines.next()) {
                    JsonNode action = json.readTree(lines.text());
                    if (action.has("add")) {
                        added.put(
                                part(root, action.get("add")), action.get("add").hasNonNull("deletionVector"));
                    } else if (action.has("remove")) {
                        hasDeletedRows.remove(part(root, action.get("remove")));
                    } else if (!action.at("/metaData/configuration/delta.columnMapping.mode")
                            .asText("none")
                            .equals("none")) {
                        throw unsupported(root, "with column mapping");
                    }
                }
            } catch (JsonProcessingException | URISyntaxException e) {
                throw Faults.damaged(commit.toString(), "it is not a list of actions in JSON");
            }
            hasDeletedRows.putAll(added);
        }
        if (hasDeletedRows.containsValue(true)) {
            throw unsupported(root, "with deletion vectors");
        }
        return hasDeletedRows.keySet();
    }

    private static String part(Path root, JsonNode action) throws URISyntaxException {
        URI path = new URI(action.path("path").asText().replace(" ", "%20"));
        if (path.isAbsolute()
                || path.getPath().startsWith("/")
                || path.getPath().contains("\0")
                || ("/" + path.getPath()).contains("/../")) {
            throw unsupported(root, "whose parts lie in another folder");
        }
        return path.getPath();
    }

    private static BadInputException unsupported(Path root, String what) {
        return new BadInputException(root + " is a Delta table " + what
                + ", so its files alone do not give its rows. Export the table as plain Parquet.");
    }
}
