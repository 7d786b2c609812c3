package org.eigenpeel.cli;

import static org.eigenpeel.cli.Given.pass;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.eigenpeel.Data;
import org.eigenpeel.ReadSettings;
import org.eigenpeel.solver.BadInputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How to read the input. */
final class InputOptions {
    @Option(
            names = "--columns",
            paramLabel = "A,B",
            description = "Columns to use, by name. Default: all numeric ones.")
    private List<String> columns = new ArrayList<>();

    @Option(names = "--exclude", paramLabel = "A,B", description = "Columns to leave out, by name.")
    private List<String> exclude = new ArrayList<>();

    @Option(names = "--exclude-rows", paramLabel = "A,B", description = "Samples to leave out, by name.")
    private List<String> excludeRows = new ArrayList<>();

    @Option(names = "--range", paramLabel = "A1:F50", description = "The part of a sheet or text table to read.")
    private @Nullable String range;

    @Option(
            names = "--mask",
            paramLabel = "NAME",
            description = "Use the features of an .h5ad where this column is true.")
    private @Nullable String mask;

    @Option(names = "--weights", paramLabel = "COLUMN|FILE", description = "A weight of 0 or more for each row.")
    private @Nullable String weights;

    @Option(
            names = "--column-weights",
            paramLabel = "FILE",
            description = "A positive weight for each column's variance.")
    private @Nullable Path columnWeights;

    @Option(names = "--labels", paramLabel = "FILE", description = "A label for each row, from a separate file.")
    private @Nullable Path labels;

    @Option(
            names = "--label",
            paramLabel = "COLUMN",
            description = "A column to carry along as text; it colours the report.")
    private @Nullable String label;

    @Option(
            names = "--missing",
            paramLabel = "POLICY",
            converter = Choices.Gaps.class,
            completionCandidates = Choices.Gaps.class,
            description = "Empty, NA and NaN cells: error (the default), drop the row, or fill with the mean.")
    private ReadSettings.@Nullable Missing missing;

    @Option(
            names = "--missing-value",
            paramLabel = "X,Y",
            description = "More spellings of a missing cell, such as -999.")
    private List<String> missingValues = new ArrayList<>();

    @Option(names = "--transpose", description = "The samples are in columns.")
    private boolean transpose;

    @Option(
            names = "--delimiter",
            paramLabel = "CHAR",
            description = "Cell separator: a character, or comma, semicolon, tab, pipe or space.")
    private @Nullable String delimiter;

    @Option(names = "--decimal", paramLabel = "CHAR", description = "Decimal mark: point or comma.")
    private @Nullable String decimal;

    @Option(names = "--header", description = "The first row holds column names.")
    private boolean header;

    @Option(names = "--no-header", description = "The first row holds data.")
    private boolean headless;

    @Option(names = "--header-rows", paramLabel = "N", description = "The number of lines of column names.")
    private @Nullable Integer headerRows;

    @Option(names = "--encoding", paramLabel = "NAME", description = "Character set, such as windows-1252.")
    private @Nullable String encoding;

    @Option(
            names = {"--sheet", "--array"},
            paramLabel = "NAME",
            description = "The sheet of a workbook, or the array of an .npz or HDF5 file, such as layers/counts.")
    private @Nullable String sheet;

    @Option(names = "--features", paramLabel = "D", description = "A LIBSVM file's number of columns.")
    private @Nullable Integer features;

    @Option(names = "--first-index", paramLabel = "I", description = "A LIBSVM file's first index, 0 or 1.")
    private @Nullable Integer firstIndex;

    boolean fillsWithMean() {
        return missing == ReadSettings.Missing.MEAN;
    }

    Data data(List<String> inputs) {
        if (header && headless) {
            throw new BadInputException("--header and --no-header contradict each other; give one");
        }
        ReadSettings.Builder reading = ReadSettings.builder()
                .columns(names("--columns", columns))
                .exclude(names("--exclude", exclude))
                .excludeRows(names("--exclude-rows", excludeRows))
                .missingValues(names("--missing-value", missingValues))
                .transpose(transpose);
        if (header || headless) {
            reading.header(header);
        }
        pass(headerRows, reading::headerRows);
        pass(range, reading::range);
        pass(mask, reading::mask);
        pass(weights, reading::weights);
        pass(columnWeights, reading::columnWeights);
        pass(labels, reading::labels);
        pass(label, reading::label);
        pass(missing, reading::missing);
        pass(delimiter, text -> reading.delimiter(character("--delimiter", text)));
        pass(decimal, text -> reading.decimal(character("--decimal", text)));
        pass(encoding, name -> reading.encoding(charset(name)));
        pass(sheet, reading::sheet);
        pass(features, reading::features);
        pass(firstIndex, reading::firstIndex);
        return Data.named(inputs).with(reading.build());
    }

    /** Cuts lists at their commas, but for those inside double quotes. */
    static List<String> names(String option, List<String> lists) {
        List<String> names = new ArrayList<>();
        for (String list : lists) {
            for (String part : list.split(",(?=(?:[^\"]*+\"[^\"]*+\")*+[^\"]*+$)", -1)) {
                String name = part.strip();
                if (name.isEmpty()) {
                    throw new BadInputException(
                            option + " '" + list + "' has an empty name; give names with commas between");
                }
                boolean quoted = name.length() > 1 && name.startsWith("\"") && name.endsWith("\"");
                names.add(quoted ? name.substring(1, name.length() - 1).replace("\"\"", "\"") : name);
            }
        }
        return names;
    }

    private static char character(String option, String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "comma" -> ',';
            case "point", "dot" -> '.';
            case "semicolon" -> ';';
            case "tab", "\\t" -> '\t';
            case "pipe" -> '|';
            case "space" -> ' ';
            default -> {
                if (text.length() != 1) {
                    throw new BadInputException(
                            option + " takes one character or its name, such as ',' or comma, not '" + text + "'");
                }
                yield text.charAt(0);
            }
        };
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException unknown) {
            throw new BadInputException(
                    "--encoding '" + name + "' is not known; try UTF-8, UTF-16 or windows-1252", unknown);
        }
    }
}
