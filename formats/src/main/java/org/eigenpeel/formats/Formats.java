package org.eigenpeel.formats;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Supplier;
import org.eigenpeel.formats.binary.IdxFormat;
import org.eigenpeel.formats.binary.NpyFormat;
import org.eigenpeel.formats.parquet.ParquetFormat;
import org.eigenpeel.formats.sheet.XlsxFormat;
import org.eigenpeel.formats.source.Format;
import org.eigenpeel.formats.source.Source;
import org.eigenpeel.formats.sparse.LibsvmFormat;
import org.eigenpeel.formats.sparse.MatrixMarketFormat;
import org.eigenpeel.formats.sparse.NpzFormat;
import org.eigenpeel.formats.text.CsvFormat;
import org.eigenpeel.solver.BadInputException;

/** The list of formats, and the choice among them. */
final class Formats {
    /**
     * Asked in order. A format's classes are loaded only for a source that starts with its magic bytes, so these are
     * lambdas: a constructor reference would load its class here.
     */
    private static final List<Entry> KNOWN = List.of(
            new Entry("\0\0", () -> new IdxFormat()),
            new Entry("\u0093NUMPY", () -> new NpyFormat()),
            new Entry("PK\3\4", () -> new NpzFormat()),
            new Entry("PAR1", () -> new ParquetFormat()),
            new Entry("PK\3\4", () -> new XlsxFormat()),
            new Entry("", () -> new MatrixMarketFormat()),
            new Entry("", () -> new LibsvmFormat()),
            new Entry("", () -> new CsvFormat()));

    private static final List<Refusal> REFUSED = List.of(
            new Refusal("PK\3\4", "a zip archive, but neither .npz nor .xlsx", "Unpack it first"),
            new Refusal("PK\5\6", "an empty zip archive", "Export it again"),
            new Refusal("\u00FD7zXZ\0", "compressed with xz", "Pipe it in: xz -dc FILE | eigenpeel fit -"),
            new Refusal("BZh?1AY&SY", "compressed with bzip2", "Pipe it in: bzip2 -dc FILE | eigenpeel fit -"),
            new Refusal("(\u00B5/\u00FD", "compressed with zstd", "Pipe it in: zstd -dc FILE | eigenpeel fit -"),
            new Refusal("\4\"M\30", "compressed with lz4", "Pipe it in: lz4 -dc FILE | eigenpeel fit -"),
            new Refusal("\37\u008B", "gzipped twice", "Unpack it once"),
            new Refusal("7z\u00BC\u00AF", "a 7-Zip archive", "Unpack it first"),
            new Refusal("?".repeat(257) + "ustar", "a tar archive", "Unpack it first"),
            new Refusal("\u0089HDF\r\n", "an HDF5 file", "Save the data set as .npy or Parquet"),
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

    static Format of(Source source) throws IOException {
        String head = new String(source.head(262), StandardCharsets.ISO_8859_1);
        if (head.isEmpty()) {
            throw new BadInputException(source.name() + " is empty.");
        }
        for (Entry entry : KNOWN) {
            // What has no magic bytes is text, and would take almost anything.
            if (entry.magic().isEmpty()) {
                refuseByName(source, head);
            }
            if (head.startsWith(entry.magic())) {
                Format format = entry.format().get();
                if (format.recognises(source)) {
                    return format;
                }
            }
        }
        refuseByName(source, head);
        throw new BadInputException(source.name() + " is in no format that can be read. These can: CSV and TSV, .npy,"
                + " .npz, IDX, Matrix Market, LIBSVM, Parquet and .xlsx, plain or gzipped.");
    }

    private static void refuseByName(Source source, String head) {
        for (Refusal refusal : REFUSED) {
            if (refusal.matches(head)) {
                throw new BadInputException(source.name() + " is " + refusal.what() + ", which cannot be read. "
                        + refusal.wayOut() + (refusal.wayOut().endsWith("-") ? "" : "."));
            }
        }
    }

    private record Entry(String magic, Supplier<Format> format) {}

    /** A question mark in {@code magic} stands for any byte. */
    private record Refusal(String magic, String what, String wayOut) {
        boolean matches(String head) {
            boolean same = head.length() >= magic.length();
            for (int i = 0; same && i < magic.length(); i++) {
                same = magic.charAt(i) == '?' || magic.charAt(i) == head.charAt(i);
            }
            return same;
        }
    }
}
