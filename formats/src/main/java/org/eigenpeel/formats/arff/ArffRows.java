package org.eigenpeel.formats.arff;

import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.eigenpeel.formats.columns.Selection;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.LineRows;
import org.eigenpeel.formats.source.Source;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.rows.Share;
import org.jspecify.annotations.Nullable;

/** The rows of an ARFF file, each in full or as pairs of index and value. */
final class ArffRows extends LineRows {
    private final long dataOffset;
    private final List<String> omitted;
    /** For each attribute, its place among the columns in use and among the labels, or -1. */
    private final int[] column;

    private final int[] label;
    private final String[] omittedLabels;
    /** The nominal attributes in use, whose first value need not be zero. */
    private final int[] nominal;

    private final BitSet given = new BitSet();

    ArffRows(
            Source source,
            Shape shape,
            Share share,
            Selection selection,
            List<String> omitted,
            long dataOffset,
            List<String> missing)
            throws IOException {
        super(source, shape, share);
        lines.alsoMissing(missing);
        this.dataOffset = dataOffset;
        this.omitted = omitted;
        column = places(selection.used(), omitted.size());
        label = places(selection.aside(), omitted.size());
        omittedLabels = Arrays.stream(selection.aside()).mapToObj(omitted::get).toArray(String[]::new);
        nominal = Arrays.stream(selection.used())
                .filter(j -> !omitted.get(j).equals("0"))
                .toArray();
    }

    private static int[] places(int[] attributes, int count) {
        int[] places = new int[count];
        Arrays.fill(places, -1);
        for (int i = 0; i < attributes.length; i++) {
            places[attributes[i]] = i;
        }
        return places;
    }

    @Override
    protected @Nullable List<String> parse() {
        ArffTokens tokens = new ArffTokens(lines);
        if (lines.offset() <= dataOffset || tokens.atEnd()) {
            return null;
        }
        String[] labels = omittedLabels.clone();
        if (tokens.take('{')) {
            parsePairs(tokens, labels);
        } else {
            for (int attribute = 0; attribute < column.length; attribute++) {
                if (attribute > 0 && !tokens.take(',')) {
                    throw lines.fault(
                            "it has " + attribute + " values, but there are " + column.length + " attributes");
                }
                parseValue(tokens, attribute, labels);
            }
        }
        tokens.take(',');
        if (!tokens.atEnd()) {
            throw lines.fault(
                    tokens.take('{')
                            ? "it ends in a weight. Make the weights an attribute, and name it with --weights"
                            : "it has more values than the " + column.length + " attributes");
        }
        return List.of(labels);
    }

    private void parsePairs(ArffTokens tokens, String[] labels) {
        given.clear();
        while (!tokens.take('}')) {
            if (!given.isEmpty() && !tokens.take(',')) {
                throw lines.fault("a comma or a closing brace is missing");
            }
            String index = tokens.word();
            boolean digits =
                    !index.isEmpty() && index.length() < 10 && index.chars().allMatch(c -> c >= '0' && c <= '9');
            int attribute = digits ? Integer.parseInt(index) : column.length;
            if (attribute >= column.length || given.get(attribute)) {
                throw lines.fault("the index " + Faults.quoted(index) + " is repeated, or is not from 0 to "
                        + (column.length - 1));
            }
            given.set(attribute);
            parseValue(tokens, attribute, labels);
        }
        for (int attribute : nominal) {
            if (!given.get(attribute)) {
                try {
                    set(column[attribute], Double.parseDouble(omitted.get(attribute)));
                } catch (NumberFormatException e) {
                    throw lines.fault(
                            "the omitted value " + Faults.quoted(omitted.get(attribute)) + " is not a number");
                }
            }
        }
    }

    private void parseValue(ArffTokens tokens, int attribute, String[] labels) {
        if (column[attribute] >= 0) {
            set(column[attribute], tokens.number());
        } else if (label[attribute] >= 0) {
            labels[label[attribute]] = tokens.value();
        } else {
            tokens.value();
        }
    }
}
