package org.eigenpeel.formats.sparse;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.columns.Phrases;
import org.eigenpeel.formats.source.DescribedTable;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.FeatureTypes;
import org.eigenpeel.formats.source.FileSets.Tenx;
import org.eigenpeel.formats.source.FolderSource;
import org.eigenpeel.formats.source.Format;
import org.eigenpeel.formats.source.Lines;
import org.eigenpeel.formats.source.Names;
import org.eigenpeel.formats.source.Source;
import org.eigenpeel.formats.source.SpoolingSource;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.settings.ReadOptions;
import org.jspecify.annotations.Nullable;

/** A folder of 10x Genomics: a Matrix Market file of genes by cells, and the lists of both. The rows are the cells. */
public final class TenxFormat implements Format {
    @Override
    public boolean recognises(Source source) {
        return source instanceof FolderSource folder
                && !Tenx.among(folder.files()).isEmpty();
    }

    @Override
    public Table open(Source source, ReadOptions options) throws IOException {
        FolderSource folder = (FolderSource) source;
        List<Path> own = folder.files().stream()
                .filter(file -> folder.folder().equals(file.getParent()))
                .toList();
        Tenx set = choose(source.name(), Tenx.among(own), options.member());
        List<String> barcodes = fields(set.barcodes(), 1).get(0);
        List<Names> features = fields(set.features(), 3);
        Names symbols = features.get(1);
        Source matrix = SpoolingSource.of(set.matrix());
        MatrixMarketHeader header;
        try (Words words = Ascii.words(matrix)) {
            header = MatrixMarketHeader.read(matrix.name(), words);
        }
        if (!header.coordinate() || header.pattern() || header.mirror() != 0) {
            throw new BadInputException(
                    matrix.name()
                            + " is not a general coordinate matrix of numbers, as 10x's are. Name that file itself as the input.");
        }
        if (header.rows() != symbols.size() || header.columns() != barcodes.size()) {
            throw new BadInputException(matrix.name() + " is " + header.rows() + " x " + header.columns()
                    + ", but the lists beside it have " + symbols.size() + " features and " + barcodes.size()
                    + " barcodes. Check that they belong to it, and have no header line.");
        }
        if (header.entries() > Faults.mostBytes(matrix) / 4) {
            throw Faults.damaged(matrix.name(), "it declares " + header.entries() + " entries, far more than it holds");
        }
        List<String> notices = new ArrayList<>();
        int[] used = FeatureTypes.used(source.name(), symbols.size(), features.get(2), notices);
        int[] places = FeatureTypes.places(used, symbols.size());
        List<String> names =
                Names.distinct(Arrays.stream(used).mapToObj(symbols::get).toList());
        long bytes = SparseBuilder.shape(barcodes.size(), used.length, header.entries())
                .bytes();
        Shape shape = new Shape(barcodes.size(), used.length, true, bytes, names, List.of());
        SortedOnce cells = new SortedOnce(sink -> addEntries(matrix, places, sink));
        DescribedTable.Rows rows = share -> new SortedReader(source.name(), shape, cells.sorted()) {
            @Override
            public List<String> labels(int row) {
                return List.of(barcodes.get((int) blockStart() + row));
            }
        };
        return new DescribedTable(source.name(), shape, List.of("cell"), notices, false, rows, cells::close);
    }

    @Override
    public boolean choosesColumns() {
        return false;
    }

    private static Tenx choose(String folder, List<Tenx> sets, @Nullable String prefix) {
        List<Tenx> chosen = sets.stream()
                .filter(set -> prefix == null || set.prefix().equals(prefix))
                .toList();
        if (chosen.stream().map(Tenx::prefix).distinct().count() != 1) {
            throw new BadInputException(folder
                    + (prefix == null ? " holds several 10x matrices" : " has no matrix " + Faults.quoted(prefix))
                    + ". Choose one by its prefix with --array: "
                    + Phrases.list(
                            sets.stream()
                                    .map(set -> Faults.quoted(set.prefix()))
                                    .toList(),
                            12) + ".");
        }
        return chosen.get(0);
    }

    /** The first columns of a list. A line with fewer repeats its last. */
    private static List<Names> fields(Path file, int count) {
        List<Names> columns = Stream.generate(Names::new).limit(count).toList();
        try (SpoolingSource source = SpoolingSource.of(file);
                Lines lines = new Lines(source)) {
            while (lines.next()) {
                String[] cells = lines.text().split("\t", -1);
                for (int i = 0; i < count; i++) {
                    columns.get(i).append(cells[Math.min(i, cells.length - 1)]);
                }
            }
        } catch (IOException e) {
            throw Faults.unreadable(file.toString(), e);
        }
        return columns;
    }

    private static void addEntries(Source matrix, int[] places, EntrySink cells) throws IOException {
        MatrixMarketEntries.addAll(matrix, (gene, cell, value) -> {
            if (places[gene] >= 0) {
                cells.add(cell, places[gene], value);
            }
        });
    }
}
