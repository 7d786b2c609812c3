package org.eigenpeel.formats.image;

import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.eigenpeel.formats.source.Decoding;
import org.eigenpeel.formats.source.Faults;
import org.eigenpeel.formats.source.SpoolingSource;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.CellType;

/** One image file. Its numbers are the stored ones, with no change of colour space, and without transparency. */
record Picture(String name, Path file) {
    /** {@code bits} is 8 or 16 for whole numbers, and 32 for floats. */
    record Layout(int height, int width, boolean colour, int bits) {
        CellType cellType() {
            return bits == 8 ? CellType.UINT8 : bits == 16 ? CellType.INT32 : CellType.FLOAT32;
        }

        String describe() {
            return width + " x " + height + " pixels of " + bits + "-bit " + (colour ? "colour" : "grey");
        }
    }

    private interface Step<T> {
        T apply(ImageReader reader) throws IOException;
    }

    Layout layout() {
        return decode(this::layout);
    }

    /** Appends the pixels line by line, each with its channels together. Grey among colour fills all three. */
    void putPixels(Layout common, String firstName, ByteBuffer cells) {
        BufferedImage image = decode(reader -> {
            Layout own = layout(reader);
            if (!common.equals(new Layout(own.height, own.width, own.colour || common.colour, own.bits))) {
                throw new BadInputException(name + " has " + own.describe() + ", but the images from " + firstName
                        + " on have " + common.describe() + ". Convert them all to one size and kind.");
            }
            if (!reader.getFormatName().equalsIgnoreCase("jpeg") && reader.getNumImages(true) > 1) {
                throw new BadInputException(name + " holds several images. Save each as a file of its own.");
            }
            // The JPEG decoder only warns of missing or corrupt data, and makes up the pixels.
            reader.addIIOReadWarningListener((origin, warning) -> {
                if (warning.startsWith("Truncated")
                        || warning.startsWith("Premature")
                        || (warning.startsWith("Corrupt") && !warning.contains("extraneous"))) {
                    throw Faults.damaged(name, warning);
                }
            });
            return reader.read(0);
        });
        Raster raster = image.getRaster();
        int bands = raster.getNumBands();
        int channels = common.colour ? 3 : 1;
        IndexColorModel palette = image.getColorModel() instanceof IndexColorModel indexed ? indexed : null;
        float[] line = new float[common.width * bands];
        for (int y = 0; y < common.height; y++) {
            raster.getPixels(0, y, common.width, 1, line);
            for (int pixel = 0; pixel < line.length; pixel += bands) {
                for (int channel = 0; channel < channels; channel++) {
                    float value = palette == null
                            ? line[pixel + (bands < 3 ? 0 : channel)]
                            : (palette.getRGB((int) line[pixel]) >> (16 - 8 * channel)) & 0xFF;
                    switch (common.bits) {
                        case 8 -> cells.put((byte) (int) value);
                        case 16 -> cells.putInt((int) value);
                        default -> cells.putFloat(value);
                    }
                }
            }
        }
    }

    private Layout layout(ImageReader reader) throws IOException {
        ColorModel model = reader.getImageTypes(0).next().getColorModel();
        int space = model.getColorSpace().getType();
        boolean colour = space == ColorSpace.TYPE_RGB;
        int bits = model.getTransferType() == DataBuffer.TYPE_FLOAT ? 32 : model.getComponentSize(0);
        if (model instanceof IndexColorModel palette) {
            colour = IntStream.range(0, palette.getMapSize())
                    .anyMatch(i -> (palette.getRGB(i) & 0xFFFFFF) != palette.getRed(i) * 0x010101);
            bits = 8;
        } else if ((!colour && space != ColorSpace.TYPE_GRAY)
                || (bits != 8 && bits != 16 && model.getTransferType() != DataBuffer.TYPE_FLOAT)) {
            throw new BadInputException(
                    name + " is neither grey nor RGB in 8 bits, 16 bits or floats. Convert it to one of these.");
        }
        return new Layout(reader.getHeight(0), reader.getWidth(0), colour, bits);
    }

    private <T> T decode(Step<T> step) {
        try (SpoolingSource source = SpoolingSource.of(file);
                InputStream bytes = source.open();
                ImageInputStream in = new MemoryCacheImageInputStream(new BufferedInputStream(bytes, 1 << 16))) {
            Iterator<ImageReader> readers = ImageIO.getImageReaders(in);
            if (!readers.hasNext()) {
                throw new BadInputException(
                        name + " is not a PNG, JPEG, TIFF, BMP or GIF image. Convert it, or move it away.");
            }
            ImageReader reader = readers.next();
            try {
                reader.setInput(in, false, true);
                return Decoding.guard(name, () -> "the image", () -> step.apply(reader));
            } finally {
                reader.dispose();
            }
        } catch (IOException e) {
            throw Faults.unreadable(name, e);
        }
    }
}
