package org.eigenpeel.formats.scan;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NumberScannerTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "0",
                "-0",
                "-0.0",
                "+7",
                "5.",
                ".5",
                "-.5e-3",
                "1E22",
                "1e23",
                "9007199254740993",
                "9007199254740993.0",
                "9007199254740992.99",
                "8999999999999999999",
                "9223372036854775808",
                "18446744073709551617",
                "0.000000000000000000001",
                "0.00012345678901234567890",
                "000000000000000000000000012",
                "4.9e-324",
                "1e-400",
                "1.7976931348623157e308",
                "1e309"
            })
    void edges(String text) {
        assertAsTheJdk(text);
    }

    @Test
    void anyDigitsAndExponent() {
        Random random = new Random(1);
        for (int trial = 0; trial < 200_000; trial++) {
            StringBuilder text = new StringBuilder();
            random.ints(1 + random.nextInt(22), 0, 10).forEach(text::append);
            text.insert(random.nextInt(text.length() + 1), '.');
            assertAsTheJdk((random.nextBoolean() ? "-" : "")
                    + text
                    + (random.nextBoolean() ? "" : "e" + random.nextInt(-30, 30)));
        }
    }

    @Test
    void numbersAtAndBesideTheMidpointOfTwoDoubles() {
        Random random = new Random(2);
        for (int trial = 0; trial < 50_000; trial++) {
            double below = Math.scalb(
                    1 + random.nextDouble(), trial % 2 == 0 ? random.nextInt(-14, 62) : random.nextInt(48, 54));
            BigDecimal middle = new BigDecimal(below).add(new BigDecimal(Math.ulp(below) / 2));
            for (RoundingMode way : new RoundingMode[] {RoundingMode.UP, RoundingMode.DOWN}) {
                assertAsTheJdk(middle.round(new MathContext(random.nextInt(17, 20), way))
                        .toPlainString());
            }
        }
    }

    private static void assertAsTheJdk(String text) {
        for (String rest : List.of("\n", "\n1234567", ",:/\260\3771\n123456")) {
            double[] value = new double[1];
            int end = new NumberScanner('.', true).scan((text + rest).getBytes(ISO_8859_1), 0, value, 0);
            assertThat(new long[] {end, Double.doubleToLongBits(value[0])})
                    .as(text)
                    .isEqualTo(new long[] {text.length(), Double.doubleToLongBits(Double.parseDouble(text))});
        }
    }
}
