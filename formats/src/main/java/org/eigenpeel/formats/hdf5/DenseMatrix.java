package org.eigenpeel.formats.hdf5;

import io.jhdf.api.Dataset;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.DoubleStream;
import org.eigenpeel.formats.Recoding;
import org.eigenpeel.formats.Room;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.binary.ArrayLayout;
import org.eigenpeel.formats.binary.Element;
import org.eigenpeel.formats.binary.StoredRows;
import org.eigenpeel.formats.source.CountingReader;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Shape;
import org.jspecify.annotations.Nullable;

/** A numeric dataset, whose first index is the row. NetCDF's fill value, scale and offset are applied. */
final class DenseMatrix {
    /** NetCDF's own fill value for floats, which it states in no attribute. */
    private static final double DEFAULT_FILL = 9.969209968386869e36;

    private final Hdf5File file;
    private final Dataset dataset;
    private final Hdf5Array array;
    private final ArrayLayout layout;
    private final Recoding recoding;

    DenseMatrix(Hdf5File file, Dataset dataset) {
        this.file = file;
        this.dataset = dataset;
        array = new Hdf5Array(file, dataset);
        layout = array.layout();
        boolean netCdf =
                dataset.getAttribute("DIMENSION_LIST") != null || file.root().getAttribute("_NCProperties") != null;
        DoubleStream fill = dataset.getAttribute("_FillValue") != null || !netCdf
                ? numbers("_FillValue")
                : switch (layout.element()) {
                    case FLOAT32, FLOAT64 -> DoubleStream.of(DEFAULT_FILL);
                    case INT16 -> DoubleStream.of(-Short.MAX_VALUE);
                    case INT32 -> DoubleStream.of(-Integer.MAX_VALUE);
                    default -> DoubleStream.empty();
                };
        double[] codes = DoubleStream.concat(fill, numbers("missing_value"))
                .filter(value -> !Double.isNaN(value))
                .map(this::asStored)
                .toArray();
        recoding = new Recoding(
                codes,
                numbers("scale_factor").findFirst().orElse(1),
                numbers("add_offset").findFirst().orElse(0));
    }

    private DoubleStream numbers(String attribute) {
        return Hdf5File.attribute(dataset, attribute).stream()
                .mapToDouble(value ->
                        value instanceof Number number ? number.doubleValue() : Double.parseDouble(value.toString()));
    }

    /** An attribute may be wider than the data, or signed where the data is marked as unsigned. */
    private double asStored(double value) {
        Element element = layout.element();
        return element == Element.FLOAT32
                ? (float) value
                : element.name().startsWith("U") && value < 0 ? value + Math.scalb(1.0, 8 * element.bytes()) : value;
    }

    Table table(Annotations annotations, Runnable release) {
        Shape stored = StoredRows.shape(file.mention(dataset), layout);
        int columns = stored.columns();
        long bytes = recoding.scales() ? stored.rows() * columns * Double.BYTES : stored.bytes();
        Shape shape = new Shape(stored.rows(), columns, false, bytes, List.of(), stored.imageShape());
        return annotations.table(
                file,
                dataset,
                shape,
                true,
                share -> new CountingReader(file.name(), share.from(array.rows()), share.to(array.rows())) {
                    private final Hdf5Array.Cursor cursor = array.cursor();
                    private boolean verbatim;

                    @Override
                    protected RowBlock read(long first, long left, Room room) {
                        int rows = (int) Math.min(left, DenseRows.blockRows(columns));
                        int[] used = annotations.used();
                        boolean plain = recoding.codes().length == 0 && !recoding.scales();
                        verbatim = plain && used == null && layout.offset() >= 0 && StoredRows.verbatim(layout);
                        boolean inPlace = used == null
                                && (plain || recoding.keeps(layout.element().cellType()));
                        DenseRows block = StoredRows.of(
                                rows, columns, layout, cursor.borrow(first, rows), inPlace ? room : Room.NEW_EACH_TIME);
                        return recoding.apply(used == null ? block : pick(block, used), room);
                    }

                    @Override
                    public @Nullable Region region() {
                        return verbatim
                                ? new Region(
                                        file.path(),
                                        layout.offset()
                                                + blockStart()
                                                        * columns
                                                        * layout.element().bytes())
                                : null;
                    }
                },
                release);
    }

    private static DenseRows pick(DenseRows block, int[] used) {
        int width = block.type().bytes();
        byte[] all = block.cells().array();
        byte[] cells = new byte[block.rows() * used.length * width];
        for (int row = 0; row < block.rows(); row++) {
            for (int j = 0; j < used.length; j++) {
                System.arraycopy(
                        all, (row * block.columns() + used[j]) * width, cells, (row * used.length + j) * width, width);
            }
        }
        return new DenseRows(block.rows(), used.length, block.type(), ByteBuffer.wrap(cells));
    }
}
