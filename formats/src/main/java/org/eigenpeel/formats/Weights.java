package org.eigenpeel.formats;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.nio.file.Files;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.eigenpeel.formats.columns.ColumnNames;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.Locations;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.Missing;
import org.jspecify.annotations.Nullable;

/** The weights of rows: where they come from, and which rows they leave out. */
final class Weights {
    private Weights() {}

    /** A bare word is always a column, so that a job on a cluster cannot name a file in a node's working folder. */
    static boolean isFile(String weights) {
        return (weights.indexOf('/') >= 0 || weights.indexOf('\\') >= 0) && Files.exists(Locations.path(weights));
    }

    static Table fromFile(Table table, String input) {
        SideFile file = SideFile.read(input, false);
        return new JoinedRows(table, "--weights: " + file.name(), file.keys()) {
            @Override
            int entries() {
                return file.values().length;
            }

            @Override
            public BlockReader read(Share share) {
                return new Reader(inner.read(share)) {
                    @Override
                    public double[] weights() {
                        return IntStream.range(0, blockRows())
                                .mapToDouble(row -> file.values()[entry(row)])
                                .toArray();
                    }
                };
            }
        };
    }

    /** Whether the name is that of a column of numbers, as opposed to one that was set aside or none. */
    static boolean isNumericColumn(Table table, String name) {
        List<String> names = table.shape().columnNames();
        return ChosenColumns.labelCalled(table, name) < 0
                && (names.isEmpty() ? name.matches("\\d+") : new ColumnNames(table.name(), names).has(name));
    }

    /** From a set-aside column, such as an annotation of cells. */
    static Table fromLabel(Table table, String name) {
        int label = ChosenColumns.labelCalled(table, name);
        if (label < 0) {
            throw new BadInputException(
                    "--weights " + Faults.quoted(name) + " is neither a file nor a column of " + table.name() + ".");
        }
        return new ForwardingTable(table) {
            @Override
            public BlockReader read(Share share) {
                return new ForwardingReader(inner.read(share)) {
                    private int rows;

                    @Override
                    public @Nullable RowBlock next() {
                        RowBlock block = inner.next();
                        rows = block == null ? 0 : block.rows();
                        return block;
                    }

                    @Override
                    public double[] weights() {
                        return IntStream.range(0, rows)
                                .mapToDouble(this::weight)
                                .toArray();
                    }

                    private double weight(int row) {
                        String text = labels(row).get(label);
                        try {
                            return text.isEmpty() || text.equals("NA") ? Double.NaN : decimal(text);
                        } catch (NumberFormatException noNumber) {
                            throw new BadInputException(
                                    locate(row) + ": the weight " + Faults.quoted(text) + " is not a number.",
                                    noNumber);
                        }
                    }
                };
            }
        };
    }

    /** {@link Double#parseDouble} would also take 5f and 7d. */
    private static double decimal(String text) {
        return text.equals("NaN") ? Double.NaN : new BigDecimal(text.strip()).doubleValue();
    }

    /**
     * Refuses negative and infinite weights, and leaves out the rows of weight 0. A missing weight is refused too,
     * unless {@code missing} drops its row.
     */
    static Table positive(Table table, Missing missing) {
        return new ForwardingTable(table) {
            @Override
            public BlockReader read(Share share) {
                return new FilteringReader(inner.read(share)) {
                    private long dropped;
                    private long zeros;
                    private long rows;

                    @Override
                    BitSet rejected(RowBlock block) {
                        double[] weights = requireNonNull(inner.weights());
                        BitSet rejected = new BitSet();
                        for (int row = 0; row < weights.length; row++) {
                            double weight = weights[row];
                            if (Double.isNaN(weight) && missing != Missing.DROP) {
                                throw new BadInputException(inner.locate(row)
                                        + ": the weight is missing. Use --missing drop to leave such rows out.");
                            }
                            if (weight < 0 || Double.isInfinite(weight)) {
                                throw new BadInputException(inner.locate(row) + ": the weight is " + Cells.text(weight)
                                        + ", but must be finite, and 0 or more.");
                            }
                            rejected.set(row, weight == 0 || Double.isNaN(weight));
                            zeros += weight == 0 ? 1 : 0;
                            dropped += Double.isNaN(weight) ? 1 : 0;
                        }
                        rows += weights.length;
                        return rejected;
                    }

                    @Override
                    void finish() {
                        if (share.count() == 1 && zeros > 0 && rows - dropped - zeros < 2) {
                            throw new BadInputException(
                                    "--weights leaves fewer than two rows of " + name() + " with a weight above 0.");
                        }
                    }

                    @Override
                    public long droppedRows() {
                        return dropped;
                    }
                };
            }
        };
    }
}
