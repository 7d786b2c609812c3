package org.eigenpeel.formats;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.eigenpeel.formats.arff.ArffFormat;
import org.eigenpeel.formats.binary.IdxFormat;
import org.eigenpeel.formats.binary.NpyFormat;
import org.eigenpeel.formats.gct.GctFormat;
import org.eigenpeel.formats.hdf5.Hdf5Format;
import org.eigenpeel.formats.image.ImageFormat;
import org.eigenpeel.formats.parquet.ParquetFormat;
import org.eigenpeel.formats.plink.BedFormat;
import org.eigenpeel.formats.sheet.XlsxFormat;
import org.eigenpeel.formats.source.FolderSource;
import org.eigenpeel.formats.source.Format;
import org.eigenpeel.formats.source.Source;
import org.eigenpeel.formats.sparse.LibsvmFormat;
import org.eigenpeel.formats.sparse.MatrixMarketFormat;
import org.eigenpeel.formats.sparse.NpzFormat;
import org.eigenpeel.formats.sparse.TenxFormat;
import org.eigenpeel.formats.text.CsvFormat;
import org.eigenpeel.formats.vectors.VecsFormat;
import org.eigenpeel.formats.vectors.WordVectorFormat;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.settings.ReadOptions;

/** The list of formats, and the choice among them. */
final class Formats {
    /**
     * Asked in order, before the text formats that have no magic bytes. A format's classes are loaded only for a source
     * that starts with its magic bytes, so these are lambdas: a constructor reference would load its class here.
     */
    private static final List<Entry> KNOWN = List.of(
            new Entry("\0\0", () -> new IdxFormat()),
            new Entry("\u0093NUMPY", () -> new NpyFormat()),
            new Entry("PK\3\4", () -> new NpzFormat()),
            new Entry("PAR1", () -> new ParquetFormat()),
            new Entry("PK\3\4", () -> new XlsxFormat()),
            new Entry("\u0089HDF\r\n", () -> new Hdf5Format()),
            new Entry("l\33", () -> new BedFormat()),
            new Entry("#1.", () -> new GctFormat()),
            new Entry("%", () -> new ArffFormat()),
            new Entry("@", () -> new ArffFormat()));

    private static final List<String> IMAGES =
            List.of("\u0089PNG", "\u00FF\u00D8\u00FF", "II*\0", "MM\0*", "GIF87a", "GIF89a", "BM????\0\0\0\0");

    private static final List<Refusal> REFUSED = List.of(
            new Refusal("PK\3\4", "a zip archive, but neither .npz nor .xlsx", "Unpack it first"),
            new Refusal("PK\5\6", "an empty zip archive", "Export it again"),
            new Refusal("\u00FD7zXZ\0", "compressed twice", "Unpack it once"),
            new Refusal("BZh?1AY&SY", "compressed twice", "Unpack it once"),
            new Refusal("(\u00B5/\u00FD", "compressed twice", "Unpack it once"),
            new Refusal("\4\"M\30", "compressed with lz4", "Pipe it in: lz4 -dc FILE | eigenpeel fit -"),
            new Refusal("\37\u008B", "gzipped twice", "Unpack it once"),
            new Refusal("7z\u00BC\u00AF", "a 7-Zip archive", "Unpack it first"),
            new Refusal("?".repeat(257) + "ustar", "a tar archive", "Unpack it first"),
            new Refusal("CDF\1", "a classic NetCDF file", "Convert it to NetCDF-4 with nccopy -k nc4"),
            new Refusal("CDF\2", "a classic NetCDF file", "Convert it to NetCDF-4 with nccopy -k nc4"),
            new Refusal("CDF\5", "a classic NetCDF file", "Convert it to NetCDF-4 with nccopy -k nc4"),
            new Refusal("\u00BA\26O/", "a fastText model", "Give its .vec file"),
            new Refusal("##fileformat=VCF", "a VCF file", "Convert it with plink2 --vcf FILE --make-bed"),
            new Refusal("MATLAB ?.? MAT-file", "a MATLAB file", "Save the matrix as CSV or Matrix Market"),
            new Refusal("\u00D0\u00CF\21\u00E0", "an .xls or encrypted workbook", "Save it as plain .xlsx or CSV"),
            new Refusal("\u0080\2", "a Python pickle", "Save the data as .npy or Parquet"),
            new Refusal("\u0080\3", "a Python pickle", "Save the data as .npy or Parquet"),
            new Refusal("\u0080\4", "a Python pickle", "Save the data as .npy or Parquet"),
            new Refusal("\u0080\5", "a Python pickle", "Save the data as .npy or Parquet"),
            new Refusal("ARROW1", "an Arrow or Feather file", "Save it as Parquet"),
            new Refusal("RDX?\nX\n", "an R data file", "Save the table as CSV or Parquet"),
            new Refusal("X\n\0\0\0", "an R data file", "Save the table as CSV or Parquet"),
            new Refusal("SQLite format 3", "an SQLite database", "Export the table as CSV"),
            new Refusal("%PDF-", "a PDF document", "Export the table as CSV"));

    private Formats() {}

    static Format of(Source source, ReadOptions options) throws IOException {
        if (source instanceof FolderSource) {
            Format tenx = new TenxFormat();
            return tenx.recognises(source) ? tenx : new ImageFormat();
        }
        String head = new String(source.head(262), StandardCharsets.ISO_8859_1);
        if (head.isEmpty()) {
            throw new BadInputException(source.name() + " is empty.");
        }
        Format named =
                switch (source.extension()) {
                    case "fvecs", "ivecs", "bvecs", "fbin", "u8bin", "i8bin" -> new VecsFormat();
                    case "h5", "hdf5" -> new Hdf5Format();
                    default -> null;
                };
        if (named != null && named.recognises(source)) {
            return named;
        }
        for (Entry entry : KNOWN) {
            if (head.startsWith(entry.magic())) {
                Format format = entry.format().get();
                if (format.recognises(source)) {
                    return format;
                }
            }
        }
        for (String magic : IMAGES) {
            if (starts(head, magic)) {
                return new ImageFormat();
            }
        }
        // What has no magic bytes is text, and would take almost anything.
        refuseByName(source, head);
        return text(source, head, options);
    }

    private static Format text(Source source, String head, ReadOptions options) throws IOException {
        if (source.extension().equals("arff") || source.extension().equals("gct")) {
            return source.extension().equals("gct") ? new GctFormat() : new ArffFormat();
        }
        List<Format> formats = new ArrayList<>(List.of(new MatrixMarketFormat(), new LibsvmFormat()));
        boolean tableOptions = options.delimiter() != null
                || options.header() != null
                || options.headerRows() != null
                || options.decimal() != null
                || options.encoding() != null
                || options.range() != null;
        if (mayHoldWords(head) && !tableOptions) {
            formats.add(new WordVectorFormat(options));
        }
        for (Format format : formats) {
            if (format.recognises(source)) {
                return format;
            }
        }
        return new CsvFormat();
    }

    /** Whether the text starts with two counts, or with a word and a number. Other tables are spared a longer look. */
    private static boolean mayHoldWords(String head) {
        int space = head.indexOf(' ');
        int end = space + 1;
        while (end < head.length() && "+-.0123456789eE".indexOf(head.charAt(end)) >= 0) {
            end++;
        }
        String rest = head.substring(end);
        boolean lineEnds =
                rest.startsWith("\n") || rest.startsWith("\r") || rest.startsWith(" \n") || rest.startsWith(" \r");
        boolean word = !Character.isDigit(head.charAt(0));
        return space > 0
                && end > space + 1
                && head.lastIndexOf('\n', space) < 0
                && (lineEnds || (word && rest.startsWith(" ")));
    }

    /** A question mark in {@code magic} stands for any byte. */
    private static boolean starts(String head, String magic) {
        boolean same = head.length() >= magic.length();
        for (int i = 0; same && i < magic.length(); i++) {
            same = magic.charAt(i) == '?' || magic.charAt(i) == head.charAt(i);
        }
        return same;
    }

    private static void refuseByName(Source source, String head) {
        for (Refusal refusal : REFUSED) {
            if (starts(head, refusal.magic())) {
                throw new BadInputException(source.name() + " is " + refusal.what() + ", which cannot be read. "
                        + refusal.wayOut() + (refusal.wayOut().endsWith("-") ? "" : "."));
            }
        }
    }

    private record Entry(String magic, Supplier<Format> format) {}

    private record Refusal(String magic, String what, String wayOut) {}
}
