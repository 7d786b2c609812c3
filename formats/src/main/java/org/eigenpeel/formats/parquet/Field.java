package org.eigenpeel.formats.parquet;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type.Repetition;
import org.eigenpeel.formats.binary.Element;
import org.eigenpeel.formats.binary.Halves;
import org.eigenpeel.formats.columns.Column.Content;
import org.eigenpeel.formats.source.Decoding;
import org.eigenpeel.solver.rows.CellType;

/**
 * A top-level column of a Parquet file, and what its stored values mean.
 *
 * @param leaf the place of its first chunk in a row group
 * @param leaves its values at any depth
 */
record Field(SchemaElement element, int leaf, List<Leaf> leaves) {
    private static final long JULIAN_DAY_OF_EPOCH = 2_440_588;
    private static final int LARGEST_SCALE = 1000;
    private static final LogicalType NO_TYPE = new LogicalType();

    String name() {
        return element.getName();
    }

    /** Whether it has one value a row. */
    boolean isFlat() {
        return element.getNum_children() == 0
                && element.isSetType()
                && element.getRepetition_type() != FieldRepetitionType.REPEATED;
    }

    Content content() {
        if (!isFlat()) {
            return Content.NESTED;
        }
        if (logical().isSetUNKNOWN()) {
            return Content.EMPTY;
        }
        if (isDate() || isTime() || isTimestamp() || element.getType() == Type.INT96) {
            return Content.DATES;
        }
        return switch (element.getType()) {
            case BOOLEAN -> Content.BOOLEANS;
            case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY ->
                isDecimal() || logical().isSetFLOAT16() ? Content.NUMBERS : Content.TEXT;
            default -> Content.NUMBERS;
        };
    }

    /** Whether its values are integers or floats of a fixed width, once any list is taken off. */
    boolean isPlainNumber() {
        boolean otherMeaning = isDecimal()
                || isDate()
                || isTime()
                || isTimestamp()
                || logical().isSetUNKNOWN();
        return !otherMeaning
                && (List.of(Type.INT32, Type.INT64, Type.FLOAT, Type.DOUBLE).contains(element.getType())
                        || (logical().isSetFLOAT16() && element.getType_length() == 2));
    }

    /** How a plain number lies in a page. */
    Element storedAs() {
        return switch (element.getType()) {
            case DOUBLE -> Element.FLOAT64;
            case FLOAT -> Element.FLOAT32;
            case INT64 -> isUnsigned() ? Element.UINT64 : Element.INT64;
            case INT32 -> isUnsigned() && declaredBits() == Integer.SIZE ? Element.UINT32 : Element.INT32;
            default -> Element.FLOAT16;
        };
    }

    /** The narrowest cell that holds a plain number. Parquet stores whole numbers of 8 and 16 bits as 32. */
    CellType cellType() {
        if (storedAs() == Element.INT32 && declaredBits() == Byte.SIZE) {
            return isUnsigned() ? CellType.UINT8 : CellType.INT8;
        }
        return storedAs() == Element.INT32 && declaredBits() == Short.SIZE && !isUnsigned()
                ? CellType.INT16
                : storedAs().cellType();
    }

    private int declaredBits() {
        return logical().isSetINTEGER() ? logical().getINTEGER().getBitWidth() : Integer.SIZE;
    }

    ColumnDescriptor descriptor() {
        boolean optional = element.getRepetition_type() == FieldRepetitionType.OPTIONAL;
        Type stored = element.getType();
        PrimitiveType type = new PrimitiveType(
                optional ? Repetition.OPTIONAL : Repetition.REQUIRED,
                stored == Type.BYTE_ARRAY ? PrimitiveTypeName.BINARY : PrimitiveTypeName.valueOf(stored.name()),
                element.getType_length(),
                name());
        return new ColumnDescriptor(new String[] {name()}, type, 0, optional ? 1 : 0);
    }

    /** How to take a numeric field's current value. */
    ToDoubleFunction<ColumnReader> number() {
        if (isDecimal()) {
            return values -> decimal(values).doubleValue();
        }
        boolean unsigned = isUnsigned();
        return switch (element.getType()) {
            case DOUBLE -> ColumnReader::getDouble;
            case FLOAT -> ColumnReader::getFloat;
            case INT32 -> values -> unsigned ? Integer.toUnsignedLong(values.getInteger()) : values.getInteger();
            case INT64 ->
                values -> unsigned && values.getLong() < 0
                        ? Double.parseDouble(Long.toUnsignedString(values.getLong()))
                        : (double) values.getLong();
            default -> values -> Halves.toFloat(littleEndian(values).getChar());
        };
    }

    /** How to take the current value as a label. Few are ever looked at, so the text is made only then. */
    Function<ColumnReader, Supplier<String>> text() {
        if (isDecimal()) {
            return later(this::decimal, BigDecimal::toPlainString);
        }
        boolean moments = content() == Content.DATES;
        boolean unsigned = isUnsigned();
        return switch (element.getType()) {
            case BOOLEAN -> later(ColumnReader::getBoolean, String::valueOf);
            case INT32 ->
                later(
                        ColumnReader::getInteger,
                        moments ? ticks -> moment(ticks) : unsigned ? Integer::toUnsignedString : String::valueOf);
            case INT64 ->
                later(
                        ColumnReader::getLong,
                        moments ? this::moment : unsigned ? Long::toUnsignedString : String::valueOf);
            case INT96 -> later(Field::littleEndian, Field::julianMoment);
            case FLOAT -> later(ColumnReader::getFloat, String::valueOf);
            case DOUBLE -> later(ColumnReader::getDouble, String::valueOf);
            case BYTE_ARRAY -> later(ColumnReader::getBinary, Binary::toStringUsingUTF8);
            default -> later(values -> values.getBinary().getBytes(), this::fixedBytes);
        };
    }

    private static <T> Function<ColumnReader, Supplier<String>> later(
            Function<ColumnReader, T> take, Function<T, String> write) {
        return values -> {
            T value = take.apply(values);
            return () -> write.apply(value);
        };
    }

    private String fixedBytes(byte[] bytes) {
        ByteBuffer halves = ByteBuffer.wrap(bytes);
        if (logical().isSetFLOAT16()) {
            return String.valueOf((double)
                    Halves.toFloat(halves.order(ByteOrder.LITTLE_ENDIAN).getChar()));
        }
        return logical().isSetUUID()
                ? new UUID(halves.getLong(), halves.getLong()).toString()
                : HexFormat.of().formatHex(bytes);
    }

    private static String julianMoment(ByteBuffer parts) {
        LocalDate day = LocalDate.ofEpochDay(parts.getInt(Long.BYTES) - JULIAN_DAY_OF_EPOCH);
        return day.atStartOfDay().plusNanos(parts.getLong(0)).toString();
    }

    private String moment(long ticks) {
        if (isDate()) {
            return LocalDate.ofEpochDay(ticks).toString();
        }
        long perSecond = ticksPerSecond();
        Instant instant = Instant.ofEpochSecond(ticks / perSecond, ticks % perSecond * (1_000_000_000 / perSecond));
        if (isTime()) {
            return LocalTime.ofInstant(instant, ZoneOffset.UTC).toString();
        }
        boolean local = logical().isSetTIMESTAMP() && !logical().getTIMESTAMP().isIsAdjustedToUTC();
        return local ? LocalDateTime.ofInstant(instant, ZoneOffset.UTC).toString() : instant.toString();
    }

    private long ticksPerSecond() {
        if (!logical().isSetTIME() && !logical().isSetTIMESTAMP()) {
            return isConverted(ConvertedType.TIME_MILLIS, ConvertedType.TIMESTAMP_MILLIS) ? 1_000 : 1_000_000;
        }
        org.apache.parquet.format.TimeUnit unit = isTime()
                ? logical().getTIME().getUnit()
                : logical().getTIMESTAMP().getUnit();
        return unit.isSetMILLIS() ? 1_000 : unit.isSetMICROS() ? 1_000_000 : 1_000_000_000;
    }

    private BigDecimal decimal(ColumnReader values) {
        int scale = logical().isSetDECIMAL() ? logical().getDECIMAL().getScale() : element.getScale();
        Decoding.require(scale >= -LARGEST_SCALE && scale <= LARGEST_SCALE, "a decimal's scale is out of range");
        return switch (element.getType()) {
            case INT32 -> BigDecimal.valueOf(values.getInteger(), scale);
            case INT64 -> BigDecimal.valueOf(values.getLong(), scale);
            default -> new BigDecimal(new BigInteger(values.getBinary().getBytes()), scale);
        };
    }

    private static ByteBuffer littleEndian(ColumnReader values) {
        return ByteBuffer.wrap(values.getBinary().getBytes()).order(ByteOrder.LITTLE_ENDIAN);
    }

    private boolean isDecimal() {
        return logical().isSetDECIMAL() || isConverted(ConvertedType.DECIMAL);
    }

    private boolean isUnsigned() {
        return logical().isSetINTEGER()
                ? !logical().getINTEGER().isIsSigned()
                : isConverted(ConvertedType.UINT_32, ConvertedType.UINT_64);
    }

    private boolean isDate() {
        return logical().isSetDATE() || isConverted(ConvertedType.DATE);
    }

    private boolean isTime() {
        return logical().isSetTIME() || isConverted(ConvertedType.TIME_MILLIS, ConvertedType.TIME_MICROS);
    }

    private boolean isTimestamp() {
        return logical().isSetTIMESTAMP()
                || isConverted(ConvertedType.TIMESTAMP_MILLIS, ConvertedType.TIMESTAMP_MICROS);
    }

    /** Older writers state only a converted type. */
    private boolean isConverted(ConvertedType... types) {
        return Arrays.asList(types).contains(element.getConverted_type());
    }

    private LogicalType logical() {
        return element.isSetLogicalType() ? element.getLogicalType() : NO_TYPE;
    }
}
