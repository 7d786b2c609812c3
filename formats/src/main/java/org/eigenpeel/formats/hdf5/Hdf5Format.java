package org.eigenpeel.formats.hdf5;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.exceptions.UnsupportedHdfException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.columns.Phrases;
import org.eigenpeel.formats.source.Decoding;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.FeatureTypes;
import org.eigenpeel.formats.source.Format;
import org.eigenpeel.formats.source.Source;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.settings.ReadOptions;

/** Finds the matrix in an HDF5 file: the one that {@code --array} names, AnnData's X, 10x's counts, or the only one there is. */
public final class Hdf5Format implements Format {
    private static final int MOST_NODES = 10_000;

    @Override
    public boolean recognises(Source source) throws IOException {
        // A block of the user's own may come first, of 512 bytes times a power of two.
        String head = new String(source.head(1 << 16), ISO_8859_1);
        return !head.startsWith("MATLAB")
                && IntStream.rangeClosed(8, 15)
                        .anyMatch(power -> head.startsWith("\u0089HDF\r\n", power == 8 ? 0 : 1 << power));
    }

    @Override
    public Table open(Source source, ReadOptions options) throws IOException {
        Path path = source.seekableFile();
        FileChannel channel = FileChannel.open(path);
        Runnable release = () -> {
            try {
                channel.close();
            } catch (IOException e) {
                throw Faults.unreadable(source.name(), e);
            }
        };
        try {
            return Decoding.guard(
                    source.name(),
                    () -> "its HDF5 structure",
                    () -> open(new Hdf5File(source.name(), path, channel), options, release));
        } catch (RuntimeException e) {
            channel.close();
            throw explained(source.name(), e);
        }
    }

    /** Tells a sound file that jHDF cannot read from a damaged one. */
    private static RuntimeException explained(String name, RuntimeException fault) {
        for (Throwable cause = fault; cause != null; cause = cause.getCause()) {
            String message = Objects.toString(cause.getMessage(), "");
            if (message.matches("Unrecognized datatype version '[45]'.*|Unsupported data layout.* = 5")) {
                return new BadInputException(
                        name
                                + " uses one of HDF5's newest encodings, which cannot be read. Write it without libver='latest'.",
                        fault);
            } else if (cause instanceof UnsupportedHdfException) {
                return new BadInputException(
                        name + " is damaged, or uses a part of HDF5 that cannot be read: " + Faults.quoted(message)
                                + ". Copy the matrix into a file of its own.",
                        fault);
            }
        }
        return fault;
    }

    @Override
    public boolean choosesColumns() {
        return false;
    }

    private static Table open(Hdf5File file, ReadOptions options, Runnable release) {
        boolean annData = AnnData.recognises(file);
        String member = options.member();
        List<String> notices = new ArrayList<>();
        Node matrix =
                member != null || annData ? named(file, member == null ? "X" : member) : onlyMatrix(file, notices);
        if (options.mask() != null && !annData) {
            throw new BadInputException(
                    "--mask needs an .h5ad, and " + file.name() + " is not one. Choose columns with --columns.");
        }
        if (isTenx(matrix)) {
            return tenx(file, matrix, release);
        }
        Annotations annotations = annData
                ? new AnnData(file).annotations(Hdf5File.pathOf(matrix), options)
                : new Annotations(Map.of(), List.of(), null, notices);
        SparseMatrix sparse = SparseMatrix.ofAnnData(file, matrix);
        return sparse != null
                ? sparse.table(annotations, release)
                : new DenseMatrix(file, (Dataset) matrix).table(annotations, release);
    }

    private static Node named(Hdf5File file, String path) {
        Node node = file.find(file.root(), path);
        node = node == null && path.equals("raw/X") ? file.find(file.root(), "raw.X") : node;
        node = node == null ? file.find(file.root(), "layers/" + path) : node;
        if (node == null || !(node instanceof Dataset || isSparse(node))) {
            throw choiceNeeded(file, " has no matrix " + Faults.quoted(path), matrices(file));
        }
        return node;
    }

    private static Node onlyMatrix(Hdf5File file, List<String> notices) {
        List<Node> all = matrices(file);
        List<Node> likely = all.stream().filter(node -> isTenx(node)).toList();
        if (likely.isEmpty()) {
            // NetCDF's coordinates and cell bounds describe the data.
            Set<String> auxiliary = all.stream()
                    .flatMap(node -> Stream.of(
                            (Hdf5File.text(node, "coordinates") + " " + Hdf5File.text(node, "bounds")).split(" ")))
                    .collect(Collectors.toSet());
            likely = all.stream()
                    .filter(node -> (all.size() == 1 || size(node).size() != 1) && !auxiliary.contains(node.getName()))
                    .toList();
        }
        if (likely.size() != 1) {
            throw choiceNeeded(
                    file,
                    all.isEmpty() ? " holds no numeric dataset" : " holds several arrays",
                    likely.isEmpty() ? all : likely);
        }
        if (all.size() > 1) {
            notices.add(file.name() + ": reading " + describe(likely.get(0))
                    + ", whose first index is the row. --array names another.");
        }
        return likely.get(0);
    }

    /** The numeric datasets and sparse matrices, those of more than one index first. */
    private static List<Node> matrices(Hdf5File file) {
        List<Node> found = new ArrayList<>();
        List<Node> nodes = new ArrayList<>(List.of(file.root()));
        Set<Long> seen = new HashSet<>();
        for (int i = 0; i < Math.min(MOST_NODES, nodes.size()); i++) {
            Node node = nodes.get(i);
            if (node.isLink() || !seen.add(node.getAddress())) {
                continue;
            }
            if (node instanceof Dataset dataset
                    ? Hdf5Array.element(dataset) != null && !dataset.isScalar()
                    : isSparse(node)) {
                found.add(node);
            } else if (node instanceof Group group) {
                group.forEach(nodes::add);
            }
        }
        found.sort(Comparator.comparing(node -> size(node).size() == 1));
        return found;
    }

    private static List<?> size(Node node) {
        return node instanceof Dataset dataset
                ? Hdf5File.values(dataset.getDimensionsAsLong())
                : SparseMatrix.annDataShape(node);
    }

    private static String describe(Node node) {
        return Faults.quoted(Hdf5File.pathOf(node)) + (size(node).isEmpty() ? "" : " " + size(node));
    }

    private static BadInputException choiceNeeded(Hdf5File file, String problem, List<Node> choices) {
        return new BadInputException(file.name() + problem
                + (choices.isEmpty()
                        ? ""
                        : ". Choose one with --array: "
                                + Phrases.list(
                                        choices.stream()
                                                .map(Hdf5Format::describe)
                                                .toList(),
                                        12))
                + ".");
    }

    private static boolean isSparse(Node node) {
        return isTenx(node) || !SparseMatrix.annDataShape(node).isEmpty();
    }

    private static boolean isTenx(Node node) {
        return node instanceof Group group
                && Stream.of("indptr", "barcodes", "shape").allMatch(name -> group.getChild(name) != null);
    }

    /** Genes by cells, compressed by column, which is cells by genes compressed by row. */
    private static Table tenx(Hdf5File file, Node group, Runnable release) {
        List<String> size = TextColumn.of(file, file.dataset(group, "shape")).all();
        SparseMatrix matrix =
                new SparseMatrix(file, group, Long.parseLong(size.get(1)), Long.parseLong(size.get(0)), true);
        boolean version3 = file.find(group, "features") != null;
        List<String> names = TextColumn.of(file, file.dataset(group, version3 ? "features/name" : "gene_names"))
                .all();
        Node types = file.find(group, "features/feature_type");
        List<String> notices = new ArrayList<>();
        int[] used = FeatureTypes.used(
                file.name(),
                names.size(),
                types == null ? List.of() : TextColumn.of(file, types).all(),
                notices);
        Map<String, TextColumn> labels = Map.of("cell", TextColumn.of(file, file.dataset(group, "barcodes")));
        return matrix.table(new Annotations(labels, names, used.length < names.size() ? used : null, notices), release);
    }
}
