package org.eigenpeel.prelink;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** Every kind of call site. Each method gives what it saw, to compare with the JVM's own linking. */
public class Samples {
    private final String secret = "private";

    public List<Object> captures() {
        long wide = 1L << 40;
        double half = 0.5;
        int[] counts = {3};
        DoubleSupplier sum = () -> wide + half + counts[0] + secret.length();
        Function<String, Supplier<String>> nested = first -> () -> first + secret;
        return List.of(sum.getAsDouble(), nested.apply("not ").get(), constant() == constant());
    }

    private static Supplier<String> constant() {
        return () -> "constant";
    }

    public List<Object> references() {
        Supplier<String> bound = this::hidden;
        Function<List<String>, Integer> unbound = List::size;
        BiFunction<Double, String, Point> constructor = Point::new;
        IntFunction<long[]> array = long[]::new;
        Function<String, List<String>> variable = Arrays::asList;
        return List.of(
                bound.get(),
                unbound.apply(List.of("a", "b")),
                constructor.apply(1.5, "p").toString(),
                array.apply(4).length,
                variable.apply("one"),
                new Child().fromParent().get(),
                new Child().hidden(),
                ((Greeter) () -> "you").greeting().get());
    }

    private String hidden() {
        return secret;
    }

    String named() {
        return "parent";
    }

    public List<Object> conversions() {
        IntToDoubleFunction widens = Math::sqrt;
        ToDoubleFunction<Integer> unboxesAndWidens = Math::sqrt;
        ToIntFunction<Character> fromLetter = Integer::bitCount;
        ToLongFunction<Supplier<Integer>> fromGeneric = Supplier::get;
        Function<Byte, Object> boxes = Byte::toUnsignedInt;
        Function<Short, Short> narrow = Short::reverseBytes;
        Function<Boolean, Integer> truth = Samples::bit;
        AtomicLong counter = new AtomicLong();
        Runnable dropsLong = counter::incrementAndGet;
        List<String> list = new ArrayList<>();
        Consumer<String> dropsBoolean = list::add;
        dropsLong.run();
        dropsBoolean.accept("kept");
        return List.of(
                widens.applyAsDouble(9),
                unboxesAndWidens.applyAsDouble(16),
                fromLetter.applyAsInt('a'),
                fromGeneric.applyAsLong(() -> -7),
                boxes.apply((byte) -1),
                narrow.apply((short) 255),
                truth.apply(true),
                counter.get(),
                list);
    }

    private static int bit(boolean set) {
        return set ? 1 : 0;
    }

    public List<Object> markersAndBridges() {
        Object marked = (Runnable & Serializable & Cloneable) () -> {};
        Both both = text -> text + "!";
        General<String> general = both;
        Special special = both;
        return List.of(
                marked instanceof Serializable, marked instanceof Cloneable, general.take("a"), special.take("b"));
    }

    @SuppressWarnings({"unchecked", "rawtypes"})
    public List<Object> faults() {
        Function<String, String> ofText = Object::toString;
        ToIntFunction<Integer> unboxes = Math::abs;
        return Stream.<Runnable>of(() -> ((Function) ofText).apply(5), () -> unboxes.applyAsInt(null))
                .map(Samples::faultOf)
                .toList();
    }

    private static Object faultOf(Runnable call) {
        try {
            call.run();
            return "none";
        } catch (RuntimeException fault) {
            return fault.getClass();
        }
    }

    public List<Object> records() {
        List<Object> values = Arrays.asList(
                new Point(0.0, "a"),
                new Point(0.0, new String("a")),
                new Point(-0.0, "a"),
                new Point(Double.NaN, null),
                new Point(Double.NaN, null),
                new Primitives(true, 'c', (byte) -1, (short) 2, 1000, 1L << 40, 0.5f),
                new Primitives(true, 'c', (byte) -1, (short) 2, 1000, 1L << 40, 0.5f),
                new Primitives(true, 'c', (byte) -1, (short) 2, 1000, 1L << 41, 0.5f),
                new Empty(),
                new Empty());
        List<Object> seen = new ArrayList<>();
        for (Object value : values) {
            seen.add(List.of(value.hashCode(), value.toString(), value.equals(null)));
            seen.add(values.stream().map(value::equals).toList());
        }
        return seen;
    }

    private record Point(double x, String name) {}

    private record Primitives(boolean z, char c, byte b, short s, int i, long j, float f) {}

    private record Empty() {}

    private static final class Child extends Samples {
        @Override
        String named() {
            return "child";
        }

        String hidden() {
            return "the child's own";
        }

        Supplier<String> fromParent() {
            return super::named;
        }
    }

    private interface Greeter {
        String name();

        default Supplier<String> greeting() {
            return () -> "hello " + name();
        }
    }

    private interface General<T> {
        Object take(T value);
    }

    private interface Special {
        String take(String value);
    }

    private interface Both extends General<String>, Special {}
}
