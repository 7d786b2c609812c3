package org.eigenpeel.formats.binary;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.Source;
import org.eigenpeel.solver.BadInputException;

/**
 * The start of a .npy file, versions 1 to 3.
 *
 * @param length its size in bytes
 * @param text the Python dictionary that describes the array
 */
public record NpyHeader(String name, int length, String text) {
    private static final byte[] MAGIC = {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y'};
    private static final int LONGEST = 1 << 20;

    static boolean starts(Source source) throws IOException {
        return Arrays.equals(source.head(MAGIC.length), MAGIC);
    }

    public static NpyHeader read(Source source) throws IOException {
        if (!starts(source)) {
            throw Faults.damaged(source.name(), "it does not start as a .npy array does");
        }
        ByteBuffer start = ByteBuffer.wrap(head(source, 12)).order(ByteOrder.LITTLE_ENDIAN);
        int version = start.get(6) & 0xFF;
        if (version < 1 || version > 3) {
            throw new BadInputException(
                    source.name() + " is a .npy file of version " + version + "; versions 1 to 3 can be read.");
        }
        int prefix = version == 1 ? 10 : 12;
        int size = version == 1 ? start.getChar(8) : start.getInt(8);
        if (size < 0 || size > LONGEST) {
            throw Faults.damaged(source.name(), "its header declares an impossible length");
        }
        String text = new String(head(source, prefix + size), prefix, size, StandardCharsets.ISO_8859_1);
        return new NpyHeader(source.name(), prefix + size, text);
    }

    private static byte[] head(Source source, int count) throws IOException {
        byte[] head = source.head(count);
        if (head.length < count) {
            throw new EOFException();
        }
        return head;
    }

    /** Where the numbers lie; refuses an array of anything but real numbers. */
    public ArrayLayout layout() {
        String type = field("descr", "(\\[|['\"][^'\"]*)");
        if (type.equals("[")) {
            throw refusal("a structured array", "Save numpy.lib.recfunctions.structured_to_unstructured(array)");
        }
        String code = type.substring(1).replaceFirst("^[<>|=]", "");
        ByteOrder order = type.startsWith(">", 1) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        boolean fortran = field("fortran_order", "(True|False)").equals("True");
        return new ArrayLayout(length, element(code), order, dimensions(), fortran);
    }

    public List<Long> dimensions() {
        String shape = field("shape", "\\(([^)]*)\\)").strip();
        List<Long> dimensions = new ArrayList<>();
        for (String size : shape.isEmpty() ? List.<String>of() : List.of(shape.split(","))) {
            // Python 2 wrote long integers with an L.
            if (!size.strip().matches("\\d{1,18}L?")) {
                throw Faults.damaged(name, "its header declares the shape " + Faults.quoted(shape));
            }
            dimensions.add(Long.parseLong(size.strip().replace("L", "")));
        }
        return dimensions;
    }

    private String field(String key, String value) {
        Matcher matcher =
                Pattern.compile("['\"]" + key + "['\"]\\s*:\\s*" + value).matcher(text);
        if (!matcher.find()) {
            throw Faults.damaged(name, "its header has no valid '" + key + "'");
        }
        return matcher.group(1);
    }

    private Element element(String code) {
        return switch (code) {
            case "b1", "u1" -> Element.UINT8;
            case "i1" -> Element.INT8;
            case "u2" -> Element.UINT16;
            case "i2" -> Element.INT16;
            case "u4" -> Element.UINT32;
            case "i4" -> Element.INT32;
            case "u8" -> Element.UINT64;
            case "i8" -> Element.INT64;
            case "f2" -> Element.FLOAT16;
            case "f4" -> Element.FLOAT32;
            case "f8" -> Element.FLOAT64;
            case "f12", "f16" ->
                throw refusal("long doubles, whose bits differ from machine to machine", "Save array.astype(float)");
            default -> throw notReal(code);
        };
    }

    private BadInputException notReal(String code) {
        return switch (code.isEmpty() ? ' ' : code.charAt(0)) {
            case 'c' -> refusal("complex numbers", "Save their real parts or their sizes");
            case 'O' -> refusal("pickled Python objects", "Save array.astype(float)");
            case 'S', 'U' -> refusal("text", "Save array.astype(float)");
            case 'M', 'm' -> refusal("dates or durations", "Save array.astype('int64')");
            default -> refusal("the unknown type " + Faults.quoted(code), "Save array.astype(float)");
        };
    }

    private BadInputException refusal(String what, String wayOut) {
        return new BadInputException(
                name + " holds " + what + "; only arrays of real numbers can be read. " + wayOut + " instead.");
    }
}
