package org.eigenpeel.formats.sheet;

import java.time.Duration;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Which of a workbook's styles show a number as a date, and the date that it then stands for. */
final class Dates {
    /** What a number format shows as it is: quoted text, escaped characters, padding, colours and conditions. */
    private static final Pattern LITERALS =
            Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[(?![hms]+\\])[^\\]]*\\]|(?i)general");

    private static final Pattern DATE_CODE = Pattern.compile("(?i)[ymdhs]");
    private static final int LAST_DAY = 2_958_465;

    private final BitSet dateStyles = new BitSet();
    private boolean from1904;

    void countFrom1904() {
        from1904 = true;
    }

    void readStyles(XMLStreamReader xml) throws XMLStreamException {
        Map<String, String> codes = new HashMap<>();
        boolean inCellStyles = false;
        int style = 0;
        while (xml.hasNext()) {
            xml.next();
            String element = xml.hasName() ? xml.getLocalName() : "";
            if (element.equals("cellXfs")) {
                inCellStyles = xml.isStartElement();
            } else if (xml.isStartElement() && element.equals("numFmt")) {
                codes.put(Workbook.attribute(xml, "numFmtId"), Workbook.attribute(xml, "formatCode"));
            } else if (xml.isStartElement() && element.equals("xf") && inCellStyles) {
                String id = Workbook.attribute(xml, "numFmtId");
                dateStyles.set(
                        style++, !id.isEmpty() && isDateFormat(Integer.parseInt(id), codes.getOrDefault(id, "")));
            }
        }
    }

    boolean isDate(String style) {
        return !style.isEmpty() && dateStyles.get(Integer.parseInt(style));
    }

    /** The ranges are the built-in date and time formats of ECMA-376, those of Asian locales included. */
    private static boolean isDateFormat(int id, String code) {
        if (!code.isEmpty()) {
            return DATE_CODE.matcher(LITERALS.matcher(code).replaceAll("")).find();
        }
        return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58);
    }

    String text(double days) {
        if (days < 0 || days > LAST_DAY) {
            return "not a date: " + days;
        }
        // Excel counts a 29 February 1900 that never was.
        LocalDateTime origin =
                from1904 ? LocalDateTime.of(1904, 1, 1, 0, 0) : LocalDateTime.of(1899, 12, days < 61 ? 31 : 30, 0, 0);
        LocalDateTime moment = origin.plus(Duration.ofMillis(Math.round(days * 86_400_000)));
        if (days < 1) {
            return moment.toLocalTime().toString();
        }
        return moment.toLocalTime().equals(LocalTime.MIDNIGHT)
                ? moment.toLocalDate().toString()
                : moment.toString();
    }
}
