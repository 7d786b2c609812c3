package org.eigenpeel.formats.source;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Knows by their names the files that make one table together. */
public final class FileSets {
    private static final String MATRIX = "matrix.mtx";
    private static final Set<String> IMAGES = Set.of("png", "jpg", "jpeg", "bmp", "gif", "tif", "tiff");

    private FileSets() {}

    /** The last extension in lower case, without its dot and before any that compression adds. */
    public static String extension(String name) {
        String bare = Compression.plainName(name.toLowerCase(Locale.ROOT));
        int dot = bare.lastIndexOf('.');
        return dot > Math.max(bare.lastIndexOf('/'), bare.lastIndexOf('\\')) ? bare.substring(dot + 1) : "";
    }

    public static boolean isImage(Path file) {
        return IMAGES.contains(extension(plainName(file)));
    }

    /** The member of a PLINK set that has this extension, with its dot; null when there is none. */
    public static @Nullable Path plinkFile(Path member, String extension) {
        String name = plainName(member);
        return Compression.sibling(
                member, name.substring(0, name.contains(".") ? name.lastIndexOf('.') : name.length()) + extension);
    }

    /** The {@code .bim} and {@code .fam} of a {@code .bed}; empty for other files. */
    public static List<Path> plinkLists(Path file) {
        return extension(file.toString()).equals("bed")
                ? Stream.of(".bim", ".fam")
                        .flatMap(extension -> Stream.ofNullable(plinkFile(file, extension)))
                        .toList()
                : List.of();
    }

    /** The three files of 10x Genomics, whose names may share a prefix. */
    public record Tenx(String prefix, Path matrix, Path barcodes, Path features) {
        /** Null unless the file is such a matrix, with both lists beside it. */
        public static @Nullable Tenx of(Path matrix) {
            String name = plainName(matrix);
            if (!name.endsWith(MATRIX)) {
                return null;
            }
            String prefix = name.substring(0, name.length() - MATRIX.length());
            Path barcodes = Compression.sibling(matrix, prefix + "barcodes.tsv");
            Path features = Compression.sibling(matrix, prefix + "features.tsv");
            features = features != null ? features : Compression.sibling(matrix, prefix + "genes.tsv");
            return barcodes == null || features == null ? null : new Tenx(prefix, matrix, barcodes, features);
        }

        public static List<Tenx> among(List<Path> files) {
            return files.stream().flatMap(file -> Stream.ofNullable(of(file))).toList();
        }
    }

    private static String plainName(Path file) {
        return Compression.plainName(String.valueOf(file.getFileName()));
    }
}
