package org.eigenpeel.formats.sheet;

import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.eigenpeel.formats.columns.Phrases;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.solver.BadInputException;

/** An .xlsx file whose checksums hold, and its sheets by name. */
final class Workbook {
    /** About the XML of one cell that holds a number. */
    private static final int CELL_BYTES = 35;

    private final String name;
    private final Path file;
    private final List<String> sheets = new ArrayList<>();
    private final List<String> visibleSheets = new ArrayList<>();
    private long largestPart;

    Workbook(String name, Path file) throws IOException {
        this.name = name;
        this.file = file;
        checkArchive();
        try (ReadableWorkbook book = open()) {
            for (Sheet sheet : book.getSheets().toList()) {
                sheets.add(sheet.getName());
                if (sheet.getVisibility() == SheetVisibility.VISIBLE) {
                    visibleSheets.add(sheet.getName());
                }
            }
        } catch (IOException | RuntimeException failure) {
            throw damaged(failure);
        }
    }

    String name() {
        return name;
    }

    /** The rows of a long sheet, supposing that it is the largest part of the file. */
    long guessRows(int width) {
        return largestPart / CELL_BYTES / Math.max(1, width);
    }

    List<String> visibleSheets() {
        return visibleSheets;
    }

    /** The sheet that the user means: by its name in any letter case, or else by its number from 1. */
    String find(String wanted) {
        for (String sheet : sheets) {
            if (sheet.strip().equalsIgnoreCase(wanted.strip())) {
                return sheet;
            }
        }
        int number = wanted.matches("\\d{1,6}") ? Integer.parseInt(wanted) : 0;
        if (number >= 1 && number <= sheets.size()) {
            return sheets.get(number - 1);
        }
        throw new BadInputException(name + " has no sheet " + Faults.quoted(wanted) + ". Its sheets are "
                + Phrases.list(sheets.stream().map(Faults::quoted).toList(), 40) + ".");
    }

    /** Each pass opens the file for itself, since the library's workbook serves one thread. */
    SheetRecords records(String sheet) {
        try {
            return new SheetRecords(this, open(), sheet);
        } catch (IOException | RuntimeException failure) {
            throw damaged(failure);
        }
    }

    BadInputException damaged(Exception cause) {
        BadInputException damaged = Faults.damaged(name, "it cannot be read as a workbook");
        damaged.initCause(cause);
        return damaged;
    }

    /** Formats are read too, since nothing else tells a date from a number. */
    private ReadableWorkbook open() throws IOException {
        return new ReadableWorkbook(file.toFile(), new ReadingOptions(true, true));
    }

    /** The library does not check checksums, and a damaged sheet may still be well-formed, with other digits. */
    private void checkArchive() throws IOException {
        try (ZipFile zip = new ZipFile(file.toFile())) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
                    largestPart = Math.max(largestPart, in.transferTo(OutputStream.nullOutputStream()));
                    if (in.getChecksum().getValue() != entry.getCrc()) {
                        throw Faults.damaged(
                                name, "its part " + Faults.quoted(entry.getName()) + " fails its checksum");
                    }
                }
            }
            if (zip.stream()
                    .noneMatch(entry -> entry.getName().toLowerCase(Locale.ROOT).matches("xl/workbook.*xml"))) {
                throw new BadInputException(
                        name + " is a zip archive, but no .xlsx workbook. Save it as .xlsx or CSV.");
            }
        } catch (ZipException | EOFException | IllegalArgumentException failure) {
            throw Faults.damaged(name, "its zip archive is truncated or corrupt");
        }
    }
}
