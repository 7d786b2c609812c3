package org.eigenpeel.report;

import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.eigenpeel.solver.result.Solution;
import org.jspecify.annotations.Nullable;

/**
 * Vectors as thumbnails of one byte a channel.
 *
 * @param planes whether a row holds one whole channel after another, rather than one pixel after another
 */
record Pictures(int height, int width, int channels, boolean planes) {
    private static final int MOST_PICTURES = 19;
    private static final int LONGEST_SIDE = 112;

    /** Null unless the rows are pictures, grey or in colour. */
    static @Nullable Map<String, Object> of(Solution solution) {
        Pictures layout = layout(solution.imageShape().isEmpty() ? squareOfPixels(solution) : solution.imageShape());
        if (layout == null || (long) layout.height * layout.width * layout.channels != solution.columns()) {
            return null;
        }
        List<String> components = new ArrayList<>();
        for (int k = 0; k < Math.min(MOST_PICTURES, solution.components().length); k++) {
            components.add(encode(layout.thumbnail(solution.components()[k]), true));
        }
        return Map.of(
                "height", layout.shrunk(layout.height),
                "width", layout.shrunk(layout.width),
                "channels", layout.shownChannels(),
                "components", components,
                "mean", solution.settings().center() ? encode(layout.thumbnail(solution.mean()), false) : "");
    }

    /** A table whose columns are called pixel1, pixel2 and so on is taken to hold square pictures. */
    private static List<Integer> squareOfPixels(Solution solution) {
        List<String> names = solution.columnNames();
        int side = (int) Math.sqrt(names.size());
        return side > 2 && isPixel(names.get(0)) && isPixel(names.get(names.size() - 1))
                ? List.of(side, side)
                : List.of();
    }

    private static boolean isPixel(String name) {
        return name.regionMatches(true, 0, "pixel", 0, 5);
    }

    private static @Nullable Pictures layout(List<Integer> shape) {
        if (shape.size() == 2) {
            return new Pictures(shape.get(0), shape.get(1), 1, false);
        }
        if (shape.size() == 3 && shape.get(2) <= 4) {
            return new Pictures(shape.get(0), shape.get(1), shape.get(2), false);
        }
        return shape.size() == 3 && shape.get(0) <= 4
                ? new Pictures(shape.get(1), shape.get(2), shape.get(0), true)
                : null;
    }

    /** A second or a fourth channel is opacity, and is left out. */
    private int shownChannels() {
        return channels >= 3 ? 3 : 1;
    }

    private int stride() {
        return (Math.max(height, width) + LONGEST_SIDE - 1) / LONGEST_SIDE;
    }

    private int shrunk(int side) {
        return (side + stride() - 1) / stride();
    }

    private double[] thumbnail(double[] vector) {
        int stride = stride();
        int shown = shownChannels();
        double[] thumbnail = new double[shrunk(height) * shrunk(width) * shown];
        int next = 0;
        for (int y = 0; y < height; y += stride) {
            for (int x = 0; x < width; x += stride) {
                for (int channel = 0; channel < shown; channel++) {
                    int pixel = y * width + x;
                    thumbnail[next++] = vector[planes ? channel * height * width + pixel : pixel * channels + channel];
                }
            }
        }
        return thumbnail;
    }

    /** Levels from 0 to 254, with zero at 127 when the picture is {@code signed}. */
    private static String encode(double[] values, boolean signed) {
        double low = values[0];
        double high = values[0];
        for (double value : values) {
            low = Math.min(low, signed ? -Math.abs(value) : value);
            high = Math.max(high, signed ? Math.abs(value) : value);
        }
        byte[] levels = new byte[values.length];
        for (int i = 0; i < values.length; i++) {
            levels[i] = (byte) (high > low ? Math.round(254 * (values[i] - low) / (high - low)) : 127);
        }
        return Base64.getEncoder().encodeToString(levels);
    }
}
