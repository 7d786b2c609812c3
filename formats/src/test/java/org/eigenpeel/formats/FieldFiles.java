package org.eigenpeel.formats;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.eigenpeel.solver.settings.Missing;
import org.eigenpeel.solver.settings.ReadOptions;

/** Writers of small files in the fields' formats, from the formats' descriptions. */
final class FieldFiles {
    static final String GCT = """
            #1.3
            3\t2\t1\t1\t
            id\tsymbol\ts1\ts2
            dose\t-666\t10\t20
            g1\t7\t1.5\t2
            g2\tB C\tNA\t-4e1
            g1\t\t5\t6
            """;
    static final String ARFF = """
            % A comment
            @RELATION 'a b'
            @attribute 'sepal length' REAL
            @attribute class{3, 'x,y'}
            @attribute\tcount integer % another
            @data
            1.5, 'x,y', 2

            % among the rows
            ?,?,-3
            {2 7}
            """;

    private FieldFiles() {}

    /** From words such as "array=raw/X mask=highly_variable". */
    static ReadOptions options(String words) {
        ReadOptions.Builder options = ReadOptions.builder();
        for (String word : words.isBlank() ? new String[0] : words.split(" ")) {
            String value = word.substring(word.indexOf('=') + 1);
            switch (word.substring(0, word.indexOf('='))) {
                case "array" -> options.member(value);
                case "mask" -> options.mask(value);
                case "label" -> options.label(value);
                case "columns" -> options.columns(List.of(value));
                case "exclude" -> options.exclude(List.of(value));
                default -> options.missing(Missing.valueOf(value.toUpperCase(Locale.ROOT)));
            }
        }
        return options.build();
    }

    static Path text(Path folder, String name, String text) {
        return Reading.write(folder, name, text.getBytes(UTF_8));
    }

    static double[][] counts(int samples, int variants, double missing) {
        Random random = new Random(samples);
        return Stream.generate(() -> random.doubles(variants)
                        .map(draw -> draw < missing ? Double.NaN : random.nextInt(3))
                        .toArray())
                .limit(samples)
                .toArray(double[][]::new);
    }

    static Path plink(Path folder, double[][] counts, boolean byVariant) {
        int samples = counts.length;
        int variants = counts[0].length;
        int stride = ((byVariant ? samples : variants) + 3) / 4;
        byte[] bed = Arrays.copyOf(
                new byte[] {0x6c, 0x1b, (byte) (byVariant ? 1 : 0)}, 3 + stride * (byVariant ? variants : samples));
        for (int i = 0; i < samples; i++) {
            for (int j = 0; j < variants; j++) {
                int code = Double.isNaN(counts[i][j]) ? 1 : new int[] {3, 2, 0}[(int) counts[i][j]];
                int call = byVariant ? i : j;
                bed[3 + (byVariant ? j : i) * stride + call / 4] |= (byte) (code << (2 * (call % 4)));
            }
        }
        text(folder, "set.1.fam", lines(samples, i -> "f" + i + "  s" + i + " 0 0 1 -9"));
        text(
                folder,
                "set.1.bim",
                lines(variants, j -> "1\t" + (j == 0 ? "." : "rs" + j) + "\t0\t" + (j + 5) + "\tA\tG"));
        return Reading.write(folder, "set.1.bed", bed);
    }

    static String lines(int count, IntFunction<String> line) {
        return IntStream.range(0, count).mapToObj(line).collect(Collectors.joining("\n", "", "\n"));
    }

    static String word(int row) {
        return List.of("the", "\"", ",", "#", "1984", ".\u00A0.", "a b", "größe")
                .get(row % 8);
    }

    static byte[] words(double[][] rows, boolean header, boolean binary) {
        ByteBuffer out =
                ByteBuffer.allocate(30 * rows.length * (rows[0].length + 1)).order(LITTLE_ENDIAN);
        out.put((header ? rows.length + " " + rows[0].length + "\n" : "").getBytes(UTF_8));
        for (int i = 0; i < rows.length; i++) {
            out.put(((binary ? word(i).replace(' ', '_') : word(i)) + " ").getBytes(UTF_8));
            for (double value : rows[i]) {
                out = binary ? out.putFloat((float) value) : out.put((value + " ").getBytes(UTF_8));
            }
            out.put((byte) '\n');
        }
        return Arrays.copyOf(out.array(), out.position());
    }

    static byte[] vecs(double[][] rows, String extension) {
        ByteBuffer out =
                ByteBuffer.allocate(8 + 4 * rows.length * (rows[0].length + 1)).order(LITTLE_ENDIAN);
        out = extension.endsWith("bin") ? out.putInt(rows.length).putInt(rows[0].length) : out;
        for (double[] row : rows) {
            out = extension.endsWith("vecs") ? out.putInt(row.length) : out;
            for (double value : row) {
                out = extension.startsWith("f")
                        ? out.putFloat((float) value)
                        : extension.startsWith("iv") ? out.putInt((int) value) : out.put((byte) value);
            }
        }
        return Arrays.copyOf(out.array(), out.position());
    }

    static Path tenx(Path folder, String prefix) {
        text(folder, prefix + "barcodes.tsv", "AA-1\nCC-1\nGG-1\n");
        text(
                folder,
                prefix + "features.tsv",
                "E1\tA\tGene Expression\nE2\tCD3\tAntibody Capture\nE3\tA\tGene Expression\n");
        text(
                folder,
                prefix + "matrix.mtx",
                "%%MatrixMarket matrix coordinate integer general\n%\n3 3 4\n1 3 8\n3 1 5\n2 1 7\n1 1 6\n");
        return folder;
    }

    /** Two lines of grey pixels. */
    static Path image(Path folder, String name, int... pixels) throws IOException {
        BufferedImage image = new BufferedImage(pixels.length / 2, 2, BufferedImage.TYPE_BYTE_GRAY);
        image.getRaster().setPixels(0, 0, image.getWidth(), 2, pixels);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        ImageIO.write(image, name.substring(name.lastIndexOf('.') + 1), bytes);
        return Reading.write(folder, name, bytes.toByteArray());
    }

    /** Two streams, one after the other, as parallel compressors write. */
    static byte[] compressed(byte[] plain, String method) throws Exception {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        for (int half = 0; half < 2; half++) {
            try (OutputStream out = new CompressorStreamFactory().createCompressorOutputStream(method, packed)) {
                out.write(Arrays.copyOfRange(plain, half * plain.length / 2, (half + 1) * plain.length / 2));
            }
        }
        return packed.toByteArray();
    }
}
