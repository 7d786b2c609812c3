package org.eigenpeel.formats.sheet;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.eigenpeel.formats.columns.Phrases;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.solver.BadInputException;

/** An .xlsx file whose checksums hold, and its sheets by name. */
final class Workbook {
    /** About the XML of one cell that holds a number. */
    private static final int CELL_BYTES = 35;

    private final String name;
    private final Path file;
    private final XMLInputFactory parsers = new InputFactoryImpl();
    /** The archive's entries by their paths in lower case, as writers differ in that. */
    private final Map<String, String> entries = new HashMap<>();
    /** The path of each sheet's part, in the workbook's order. */
    private final Map<String, String> sheetParts = new LinkedHashMap<>();

    private final List<String> visibleSheets = new ArrayList<>();
    private final List<String> sharedStrings = new ArrayList<>();
    private final Dates dates = new Dates();
    private long largestPart;

    Workbook(String name, Path file) throws IOException {
        this.name = name;
        this.file = file;
        parsers.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        try (ZipFile zip = open();
                SeekableByteChannel bytes = Files.newByteChannel(file)) {
            String main = checkArchive(zip, bytes);
            try {
                readParts(zip, main);
            } catch (XMLStreamException | RuntimeException failure) {
                throw damaged(failure);
            }
        } catch (IOException | IllegalArgumentException failure) {
            throw Faults.damaged(name, "its zip archive is truncated or corrupt");
        }
    }

    private void readParts(ZipFile zip, String main) throws IOException, XMLStreamException {
        Map<String, String> targets = new HashMap<>();
        XMLStreamReader links = part(zip, "/xl/_rels/" + main.substring("/xl/".length()) + ".rels");
        while (links.hasNext()) {
            if (links.next() == XMLStreamReader.START_ELEMENT
                    && links.getLocalName().equals("Relationship")) {
                String type = attribute(links, "Type");
                String target = attribute(links, "Target").replace('\\', '/');
                String path =
                        URI.create(main).resolve(target.replace(" ", "%20")).getPath();
                if (path != null && entries.containsKey(path.toLowerCase(Locale.ROOT))) {
                    targets.put(attribute(links, "Id"), path);
                    if (type.endsWith("/styles")) {
                        dates.readStyles(part(zip, path));
                    } else if (type.endsWith("/sharedStrings")) {
                        readStrings(part(zip, path));
                    }
                }
            }
        }
        XMLStreamReader book = part(zip, main);
        while (book.hasNext()) {
            String element = book.next() == XMLStreamReader.START_ELEMENT ? book.getLocalName() : "";
            if (element.equals("workbookPr") && Set.of("1", "true").contains(attribute(book, "date1904"))) {
                dates.countFrom1904();
            } else if (element.equals("sheet")) {
                sheetParts.put(attribute(book, "name"), targets.getOrDefault(attribute(book, "id"), ""));
                if (Set.of("", "visible").contains(attribute(book, "state"))) {
                    visibleSheets.add(attribute(book, "name"));
                }
            }
        }
    }

    private void readStrings(XMLStreamReader xml) throws XMLStreamException {
        while (xml.hasNext()) {
            if (xml.next() == XMLStreamReader.START_ELEMENT
                    && xml.getLocalName().equals("si")) {
                sharedStrings.add(richText(xml));
            }
        }
    }

    /** The text of the element at hand, which may come in runs, without its phonetic guides. */
    static String richText(XMLStreamReader xml) throws XMLStreamException {
        String element = xml.getLocalName();
        StringBuilder text = new StringBuilder();
        boolean phonetic = false;
        while (xml.next() != XMLStreamReader.END_ELEMENT || !xml.getLocalName().equals(element)) {
            if (xml.hasName() && xml.getLocalName().equals("rPh")) {
                phonetic = xml.isStartElement();
            } else if (xml.isStartElement() && xml.getLocalName().equals("t") && !phonetic) {
                text.append(xml.getElementText());
            }
        }
        return text.toString();
    }

    /** In any namespace; empty when absent. */
    static String attribute(XMLStreamReader xml, String attribute) {
        for (int i = 0; i < xml.getAttributeCount(); i++) {
            if (xml.getAttributeLocalName(i).equals(attribute)) {
                return xml.getAttributeValue(i);
            }
        }
        return "";
    }

    String sharedString(int index) {
        return sharedStrings.get(index);
    }

    Dates dates() {
        return dates;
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
        List<String> sheets = List.copyOf(sheetParts.keySet());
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
                + Phrases.list(sheets.stream().map(Faults::quoted).toList(), 10) + ".");
    }

    /** Each pass opens the file for itself, so that no handle outlives it. */
    SheetRecords records(String sheet) {
        ZipFile zip = null;
        try {
            zip = open();
            return new SheetRecords(this, sheet, zip, part(zip, sheetParts.getOrDefault(sheet, "")));
        } catch (IOException | XMLStreamException | RuntimeException failure) {
            ZipFile.closeQuietly(zip);
            throw damaged(failure);
        }
    }

    BadInputException damaged(Exception cause) {
        BadInputException damaged = Faults.damaged(name, "it cannot be read as a workbook");
        damaged.initCause(cause);
        return damaged;
    }

    private ZipFile open() throws IOException {
        return ZipFile.builder()
                .setSeekableByteChannel(Files.newByteChannel(file))
                .get();
    }

    /** Closing the archive closes the part. */
    private XMLStreamReader part(ZipFile zip, String path) throws IOException, XMLStreamException {
        String entry = entries.get(path.toLowerCase(Locale.ROOT));
        if (entry == null) {
            throw new XMLStreamException("no part " + path);
        }
        return parsers.createXMLStreamReader(zip.getInputStream(zip.getEntry(entry)));
    }

    /** Verifies the checksums, as a damaged sheet may still be well-formed, and returns the path of the main part. */
    private String checkArchive(ZipFile zip, SeekableByteChannel bytes) throws IOException {
        for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
            requireSameName(entry, bytes);
            entries.put("/" + entry.getName().toLowerCase(Locale.ROOT), entry.getName());
            try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
                largestPart = Math.max(largestPart, in.transferTo(OutputStream.nullOutputStream()));
                if (in.getChecksum().getValue() != entry.getCrc()) {
                    throw Faults.damaged(name, "its part " + Faults.quoted(entry.getName()) + " fails its checksum");
                }
            }
        }
        return entries.keySet().stream()
                .filter(path -> path.matches("/xl/workbook\\w*\\.xml"))
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        name + " is a zip archive, but no .xlsx workbook. Save it as .xlsx or CSV."));
    }

    /** No checksum covers a part's name, and without its styles a sheet's dates would pass for numbers. */
    private void requireSameName(ZipArchiveEntry entry, SeekableByteChannel bytes) throws IOException {
        byte[] listed = entry.getRawName();
        InputStream local =
                Channels.newInputStream(bytes.position(entry.getLocalHeaderOffset() + XlsxFormat.NAME_OFFSET));
        if (!Arrays.equals(listed, local.readNBytes(listed.length))) {
            throw Faults.damaged(name, "the name of its part " + Faults.quoted(entry.getName()) + " is corrupt");
        }
    }
}
