package org.eigenpeel.formats.hdf5;

import static java.util.Objects.requireNonNull;

import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.object.datatype.EnumDataType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.eigenpeel.formats.columns.Phrases;
import org.eigenpeel.formats.source.Decoding;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.settings.ReadOptions;

/** The annotations of an {@code .h5ad}: {@code obs} for cells and {@code var} for genes, as groups or, before 0.7, as compounds. */
final class AnnData {
    private static final String USUAL_MASK = "highly_variable";

    private final Hdf5File file;

    AnnData(Hdf5File file) {
        this.file = file;
    }

    /** A column of obs or var, which is opened only if it is needed. */
    private record Entry(boolean text, boolean flag, Supplier<TextColumn> values) {}

    static boolean recognises(Hdf5File file) {
        return file.find(file.root(), "obs") != null && file.find(file.root(), "var") != null;
    }

    /** The row labels, column names and mask of the matrix at {@code path}. */
    Annotations annotations(String path, ReadOptions options) {
        boolean raw = path.equals("raw/X") || path.equals("raw.X");
        boolean byGene = raw || path.equals("X") || path.startsWith("layers/");
        Map<String, TextColumn> labels = new LinkedHashMap<>();
        if (byGene || path.startsWith("obsm/") || path.startsWith("obsp/")) {
            columns("obs").forEach((name, entry) -> {
                if (labels.isEmpty()) {
                    labels.put(name.equals("_index") || name.equals("index") ? "obs_names" : name, entry.values.get());
                } else if (entry.text
                        || name.equalsIgnoreCase(options.label())
                        || name.equalsIgnoreCase(options.weights())) {
                    labels.put(name, entry.values.get());
                }
            });
        }
        Map<String, Entry> genes = byGene ? columns(raw ? path.replace("X", "var") : "var") : Map.of();
        List<String> names = genes.values().stream()
                .findFirst()
                .map(index -> index.values.get().all())
                .orElse(List.of());
        List<String> notices = new ArrayList<>();
        String mask = options.mask();
        Entry flags = genes.get(mask == null ? USUAL_MASK : mask);
        List<String> values = flags != null && flags.flag ? flags.values.get().all() : List.of();
        int[] marked = IntStream.range(0, values.size())
                .filter(j -> TextColumn.isTrue(values.get(j)))
                .toArray();
        if (mask == null && marked.length > 0 && marked.length < names.size()) {
            notices.add(file.name() + ": all " + names.size() + " genes are used. Pass --mask " + USUAL_MASK
                    + " for the " + marked.length + " that scanpy would use.");
        } else if (mask != null && (values.isEmpty() || values.size() != names.size())) {
            List<String> choices = genes.keySet().stream()
                    .filter(name -> requireNonNull(genes.get(name)).flag)
                    .map(Faults::quoted)
                    .toList();
            throw new BadInputException(file.name() + " has no true-or-false column " + Faults.quoted(mask)
                    + " for the features of " + Faults.quoted(path)
                    + (choices.isEmpty()
                            ? ". Leave out --mask."
                            : ". --mask takes " + Phrases.list(choices, 12) + "."));
        } else if (mask != null && marked.length == 0) {
            throw new BadInputException(
                    file.name() + ": " + Faults.quoted(mask) + " is false for every feature. Leave out --mask.");
        }
        return new Annotations(labels, names, mask == null ? null : marked, notices);
    }

    /** A data frame's columns, its index first. */
    private Map<String, Entry> columns(String path) {
        Map<String, Entry> columns = new LinkedHashMap<>();
        Node frame = file.find(file.root(), path);
        if (frame instanceof Dataset compound) {
            TextColumn.fields(compound).forEach(field -> {
                Node categories = file.find(file.root(), "uns/" + field.getName() + "_categories");
                boolean flag = field.getDataType() instanceof EnumDataType;
                columns.put(
                        field.getName(),
                        new Entry(categories != null || field.getDataType().getJavaType() == String.class, flag, () -> {
                            TextColumn values = TextColumn.of(file, compound, field.getName());
                            return categories == null ? values : values.decoded(TextColumn.of(file, categories));
                        }));
            });
        } else if (frame != null) {
            List<Object> order = new ArrayList<>(Hdf5File.attribute(frame, "_index"));
            order.addAll(order.isEmpty() ? List.of() : Hdf5File.attribute(frame, "column-order"));
            for (Object name : order) {
                Node column = file.find(frame, name.toString());
                Decoding.require(column != null, "a column of " + path + " is missing");
                Node values = column instanceof Group ? file.find(column, "values") : column;
                boolean flag = values instanceof Dataset plain && plain.getDataType() instanceof EnumDataType;
                boolean text = values instanceof Dataset plain
                        ? plain.getJavaType() == String.class || plain.getAttribute("categories") != null
                        : file.find(column, "codes") != null;
                columns.put(name.toString(), new Entry(text, flag, () -> TextColumn.of(file, requireNonNull(column))));
            }
        }
        return columns;
    }
}
