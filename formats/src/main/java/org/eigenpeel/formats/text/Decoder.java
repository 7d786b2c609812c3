package org.eigenpeel.formats.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;

/** Decodes a stretch of bytes. Unlike the JDK's readers it never puts a replacement character for a bad byte. */
final class Decoder extends Reader {
    /** Western words have an accent here and there. A run this long is a word in another script. */
    private static final int FOREIGN_RUN = 4;

    private final InputStream in;
    private final Encoding encoding;
    private final CharsetDecoder decoder;
    private final ByteBuffer bytes = ByteBuffer.allocate(1 << 16).limit(0);
    private final CharBuffer chars = CharBuffer.allocate(1 << 16).limit(0);
    private long unread;
    private boolean ended;
    private boolean fellBack;

    /** Bytes that the encoding does not allow. All characters before them have been read. */
    static final class BadBytes extends IOException {
        private static final long serialVersionUID = 1L;

        BadBytes(Encoding encoding) {
            super("has bytes that are not "
                    + (encoding.guessed()
                            ? "UTF-8 and do not look like Windows-1252"
                            : encoding.charset().name())
                    + ". If it is not damaged, name its character set with --encoding, such as windows-1252,"
                    + " windows-1251, GBK or Shift_JIS.");
        }
    }

    /** Reads at most {@code length} bytes. */
    Decoder(InputStream in, long length, Encoding encoding) {
        this.in = in;
        this.unread = length;
        this.encoding = encoding;
        this.decoder = encoding.charset().newDecoder();
    }

    /** Whether some byte was taken for Windows-1252. */
    boolean fellBack() {
        return fellBack;
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
        if (!chars.hasRemaining() && !decodeMore()) {
            return -1;
        }
        int count = Math.min(length, chars.remaining());
        chars.get(into, offset, count);
        return count;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    /** Waits for more bytes only when those at hand give nothing, so that a pipe's rows come out as they arrive. */
    private boolean decodeMore() throws IOException {
        chars.clear();
        while (true) {
            CoderResult result = decoder.decode(bytes, chars, ended);
            if (result.isError() && chars.hasRemaining() && fallBack()) {
                continue;
            }
            if (chars.position() > 0 || (ended && !result.isError())) {
                return chars.flip().hasRemaining();
            }
            if (result.isError()) {
                chars.limit(0);
                throw new BadBytes(encoding);
            }
            bytes.compact();
            int count = unread == 0
                    ? -1
                    : in.read(bytes.array(), bytes.position(), (int) Math.min(bytes.remaining(), unread));
            ended = count < 0;
            unread -= Math.max(count, 0);
            bytes.position(bytes.position() + Math.max(count, 0)).flip();
        }
    }

    private boolean fallBack() {
        int at = bytes.position();
        int run = 0;
        while (run < FOREIGN_RUN && at + run < bytes.limit() && bytes.get(at + run) < 0) {
            run++;
        }
        char western = Western.LETTERS.charAt(bytes.get(at) & 0xFF);
        if (!encoding.guessed() || run == FOREIGN_RUN || western == 0xFFFD) {
            return false;
        }
        bytes.position(at + 1);
        chars.put(western);
        fellBack = true;
        return true;
    }

    /** Loaded only for a file that needs it. */
    private static final class Western {
        static final String LETTERS = decodeAllBytes();

        private static String decodeAllBytes() {
            byte[] all = new byte[256];
            for (int i = 0; i < all.length; i++) {
                all[i] = (byte) i;
            }
            return new String(all, Charset.forName("windows-1252"));
        }
    }
}
