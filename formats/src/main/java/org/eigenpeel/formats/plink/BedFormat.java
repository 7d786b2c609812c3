package org.eigenpeel.formats.plink;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.FileSets;
import org.eigenpeel.formats.source.Format;
import org.eigenpeel.formats.source.Lines;
import org.eigenpeel.formats.source.Locations;
import org.eigenpeel.formats.source.Names;
import org.eigenpeel.formats.source.Source;
import org.eigenpeel.formats.source.SpoolingSource;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.settings.ReadOptions;

/** A {@code .bed}, whose samples are listed in the {@code .fam} beside it and whose variants in the {@code .bim}. */
public final class BedFormat implements Format {
    private static final int FIELDS = 6;

    @Override
    public boolean recognises(Source source) {
        return true;
    }

    @Override
    public Table open(Source source, ReadOptions options) throws IOException {
        String name = source.name();
        byte mode = Arrays.copyOf(source.head(3), 3)[2];
        if (mode != 0 && mode != 1) {
            throw new BadInputException(
                    name + " is a PLINK 2 file, which cannot be read. Convert it: plink2 --pfile NAME --make-bed");
        }
        List<String> labelNames = new ArrayList<>(List.of("IID", "FID"));
        List<Integer> labelFields = new ArrayList<>(List.of(1, 0));
        for (String extra : List.of("sex", "phenotype")) {
            if (extra.equalsIgnoreCase(options.label()) || extra.equalsIgnoreCase(options.weights())) {
                labelNames.add(extra);
                labelFields.add(extra.equals("sex") ? 4 : 5);
            }
        }
        List<Names> labels = labelFields.stream().map(field -> new Names()).toList();
        readList(name, ".fam", field -> {
            for (int i = 0; i < labels.size(); i++) {
                labels.get(i).append(field.apply(labelFields.get(i)));
            }
        });
        Names variants = new Names();
        Set<String> chromosomes = new HashSet<>();
        readList(name, ".bim", field -> {
            String id = field.apply(1);
            variants.append(id.equals(".") ? field.apply(0) + ":" + field.apply(3) : id);
            chromosomes.add(field.apply(0));
        });
        int samples = labels.get(0).size();
        int columns = Faults.checkedColumns(name, variants.size());
        Path file = source.seekableFile();
        long expected = Calls.HEADER_BYTES
                + (mode == 1 ? (long) columns * Calls.stride(samples) : (long) samples * Calls.stride(columns));
        if (Files.size(file) != expected) {
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "%s has %,d bytes, but the %,d samples of its .fam and the %,d variants of its .bim need %,d. Copy all three again.",
                    name,
                    Files.size(file),
                    samples,
                    columns,
                    expected));
        }
        Shape shape = new Shape(samples, columns, false, (long) samples * columns, Names.distinct(variants), List.of());
        BedTable table = new BedTable(name, file, shape, mode == 1, labelNames, labels, new ArrayList<>());
        if (table.hasCallsInPadding()) {
            table.notices()
                    .add(
                            name
                                    + " seems to hold more calls than its .fam and .bim account for. Check that they belong to it.");
        }
        if (hasSexChromosomes(chromosomes)) {
            table.notices()
                    .add(name + ": all variants are used, also those on X, Y or MT, which PLINK's own PCA leaves out.");
        }
        return table;
    }

    @Override
    public boolean choosesColumns() {
        return false;
    }

    /** PLINK numbers them 23 to 26, unless the species has more autosomes than people do. */
    private static boolean hasSexChromosomes(Set<String> chromosomes) {
        String names = chromosomes.contains("27") ? "X|Y|XY|MT?" : "X|Y|XY|MT?|2[3-6]";
        return chromosomes.stream()
                .anyMatch(Pattern.compile("(?i)(chr)?(" + names + ")").asMatchPredicate());
    }

    /** Gives each line of the list to {@code reader}, as a function from a field's number to its text. */
    private static void readList(String bed, String extension, Consumer<IntFunction<String>> reader)
            throws IOException {
        Path path = FileSets.plinkFile(Locations.path(bed), extension);
        if (path == null) {
            throw new BadInputException(
                    bed + " holds PLINK genotypes, but there is no " + extension + " file of the same name beside it.");
        }
        int[] bounds = new int[2 * FIELDS];
        try (SpoolingSource source = SpoolingSource.of(path);
                Lines lines = new Lines(source)) {
            IntFunction<String> field = i -> lines.text(bounds[2 * i], bounds[2 * i + 1]);
            while (lines.next()) {
                int found = 0;
                for (int at = 0; at <= lines.length() && found < bounds.length; at++) {
                    boolean blank = at == lines.length() || lines.at(at) == ' ' || lines.at(at) == '\t';
                    if (blank == (found % 2 == 1)) {
                        bounds[found++] = at;
                    }
                }
                if (found < bounds.length) {
                    throw lines.fault("it has " + found / 2 + " fields, but needs " + FIELDS);
                }
                reader.accept(field);
            }
        } catch (IOException e) {
            throw Faults.unreadable(path.toString(), e);
        }
    }
}
