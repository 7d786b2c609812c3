package org.eigenpeel.formats.sparse;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import org.eigenpeel.formats.source.Source;

/** Text of digits and signs as single bytes, also when it was saved as UTF-16, as Windows PowerShell does. */
final class Ascii {
    private Ascii() {}

    static boolean wide(Source source) throws IOException {
        byte[] mark = source.head(2);
        return mark.length == 2 && ((mark[0] == -1 && mark[1] == -2) || (mark[0] == -2 && mark[1] == -1));
    }

    /** The start of the text, without a byte-order mark. */
    static String head(Source source, int bytes) throws IOException {
        String text = new String(source.head(bytes), wide(source) ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
        return text.startsWith("\uFEFF") ? text.substring(1) : text;
    }

    static Words words(Source source) throws IOException {
        boolean wide = wide(source);
        return Words.of(source.name(), wide ? narrowed(source.open()) : source.open());
    }

    private static InputStream narrowed(InputStream utf16) {
        Reader reader = new InputStreamReader(utf16, StandardCharsets.UTF_16);
        return new InputStream() {
            @Override
            public int read() throws IOException {
                int next = reader.read();
                return next < 128 ? next : '?';
            }

            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                char[] chars = new char[length];
                int count = reader.read(chars);
                for (int i = 0; i < count; i++) {
                    into[offset + i] = (byte) (chars[i] < 128 ? chars[i] : '?');
                }
                return count;
            }

            @Override
            public void close() throws IOException {
                reader.close();
            }
        };
    }
}
