package org.eigenpeel.formats.hdf5;

import static java.util.Objects.requireNonNull;

import io.jhdf.api.Dataset;
import io.jhdf.api.Node;
import io.jhdf.object.datatype.CompoundDataType;
import java.util.List;
import java.util.Map;
import org.eigenpeel.formats.source.Names;
import org.jspecify.annotations.Nullable;

/** A column of names or annotations, read as text a run at a time. A missing value is empty. */
record TextColumn(long length, Run run) {
    private static final int RUN = 1 << 14;

    interface Run {
        List<String> read(long first, int count);
    }

    /** A dataset, or one of AnnData's groups: codes with categories, or values with a mask. */
    static TextColumn of(Hdf5File file, Node node) {
        if (node instanceof Dataset dataset) {
            TextColumn values = of(file, dataset, null);
            Node categories = dataset.getAttribute("categories") == null
                    ? null
                    : file.find(dataset.getParent(), "__categories/" + dataset.getName());
            return categories instanceof Dataset names ? values.decoded(of(file, names, null)) : values;
        }
        if (file.find(node, "codes") != null) {
            return of(file, file.dataset(node, "codes"), null)
                    .decoded(of(file, requireNonNull(file.find(node, "categories"))));
        }
        TextColumn values = of(file, file.dataset(node, "values"), null);
        TextColumn mask = of(file, file.dataset(node, "mask"), null);
        return new TextColumn(values.length, (first, count) -> {
            List<String> texts = values.run.read(first, count);
            List<String> missing = mask.run.read(first, count);
            return Hdf5File.view(count, i -> isTrue(missing.get(i)) ? "" : texts.get(i));
        });
    }

    /** A dataset, or the named field of a compound one. */
    static TextColumn of(Hdf5File file, Dataset dataset, @Nullable String field) {
        Hdf5Array array = new Hdf5Array(file, dataset);
        Hdf5Array.Cursor cursor = array.cursor();
        return new TextColumn(array.rows(), (first, count) -> {
            Object data;
            synchronized (cursor) {
                data = cursor.objects(first, count);
            }
            List<Object> values = Hdf5File.values(data instanceof Map<?, ?> fields ? fields.get(field) : data);
            return Hdf5File.view(count, i -> String.valueOf(values.get(i)));
        });
    }

    static List<CompoundDataType.CompoundDataMember> fields(Dataset compound) {
        return compound.getDataType() instanceof CompoundDataType type ? type.getMembers() : List.of();
    }

    static boolean isTrue(String value) {
        return value.equalsIgnoreCase("true") || value.equals("1");
    }

    /** This column's codes as the categories that they number. */
    TextColumn decoded(TextColumn categories) {
        Names names = new Names();
        return new TextColumn(length, (first, count) -> {
            synchronized (names) {
                if (names.isEmpty()) {
                    categories.all().forEach(names::append);
                }
            }
            List<String> codes = run.read(first, count);
            return Hdf5File.view(
                    count, i -> codes.get(i).startsWith("-") ? "" : names.get(Integer.parseInt(codes.get(i))));
        });
    }

    List<String> all() {
        Names all = new Names();
        for (long first = 0; first < length; first += RUN) {
            run.read(first, (int) Math.min(RUN, length - first)).forEach(all::append);
        }
        return all;
    }
}
