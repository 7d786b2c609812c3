package org.eigenpeel.formats.image;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.eigenpeel.formats.Room;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.columns.Phrases;
import org.eigenpeel.formats.source.CountingReader;
import org.eigenpeel.formats.source.DescribedTable;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.FileSets;
import org.eigenpeel.formats.source.FolderSource;
import org.eigenpeel.formats.source.Format;
import org.eigenpeel.formats.source.Source;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Shape;
import org.eigenpeel.solver.settings.ReadOptions;

/** An image, or a folder of images of one size. Each is a row, labelled by its subfolder. */
public final class ImageFormat implements Format {
    /** A set of colour images may hold some grey ones, so the first alone does not settle the channels. */
    private static final int HEADERS_READ = 16;

    @Override
    public boolean recognises(Source source) {
        return true;
    }

    @Override
    public Table open(Source source, ReadOptions options) throws IOException {
        String name = source.name();
        FolderSource folder = source instanceof FolderSource some ? some : null;
        List<Path> files = folder == null
                ? List.of(source.seekableFile())
                : folder.files().stream().filter(FileSets::isImage).toList();
        IntFunction<Picture> picture =
                i -> new Picture(folder == null ? name : files.get(i).toString(), files.get(i));
        Picture.Layout first = picture.apply(0).layout();
        boolean colour = IntStream.range(0, HEADERS_READ)
                .map(i -> (int) ((long) i * files.size() / HEADERS_READ))
                .distinct()
                .anyMatch(i -> picture.apply(i).layout().colour());
        Picture.Layout layout = new Picture.Layout(first.height(), first.width(), colour, first.bits());
        int columns = Faults.checkedColumns(name, (long) layout.height() * layout.width() * (colour ? 3 : 1));
        List<Integer> image = List.of(layout.height(), layout.width(), 3).subList(0, colour ? 3 : 2);
        Shape shape = new Shape(
                files.size(),
                columns,
                false,
                (long) files.size() * columns * layout.cellType().bytes(),
                List.of(),
                image);
        boolean classes = folder != null
                && files.stream().anyMatch(file -> !folder.folder().equals(file.getParent()));
        List<String> others = folder == null
                ? List.of()
                : folder.files().stream()
                        .filter(file -> !FileSets.isImage(file))
                        .map(file -> Faults.quoted(relative(folder, file)))
                        .toList();
        List<String> notices = others.isEmpty()
                ? List.of()
                : List.of(name + ": skipped " + Phrases.list(others, 5) + ", as only images are read.");
        return new DescribedTable(
                name,
                shape,
                classes ? List.of("file", "label") : List.of("file"),
                notices,
                true,
                share -> new CountingReader(name, share.from(files.size()), share.to(files.size())) {
                    @Override
                    protected RowBlock read(long first, long left, Room room) {
                        int rows = (int) Math.min(left, DenseRows.blockRows(columns));
                        ByteBuffer cells = ByteBuffer.allocate(
                                        rows * columns * layout.cellType().bytes())
                                .order(LITTLE_ENDIAN);
                        for (int row = 0; row < rows; row++) {
                            picture.apply((int) first + row)
                                    .putPixels(layout, picture.apply(0).name(), cells);
                        }
                        return new DenseRows(rows, columns, layout.cellType(), cells.flip());
                    }

                    @Override
                    public List<String> labels(int row) {
                        String file = folder == null ? name : relative(folder, files.get((int) blockStart() + row));
                        return classes
                                ? List.of(file, file.substring(0, Math.max(0, file.lastIndexOf('/'))))
                                : List.of(file);
                    }

                    @Override
                    public String locate(int row) {
                        return picture.apply((int) blockStart() + row).name();
                    }
                });
    }

    @Override
    public boolean choosesColumns() {
        return false;
    }

    private static String relative(FolderSource folder, Path file) {
        return folder.folder()
                .relativize(file)
                .toString()
                .replace(file.getFileSystem().getSeparator(), "/");
    }
}
