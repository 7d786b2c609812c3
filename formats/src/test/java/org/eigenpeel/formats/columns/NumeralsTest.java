package org.eigenpeel.formats.columns;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class NumeralsTest {
    @Property(tries = 3000, seed = "5")
    void numbersAreRoundedAsTheJdkRoundsThem(@ForAll long seed) {
        Random random = new Random(seed);
        String digits = Long.toString(random.nextLong() >>> (1 + random.nextInt(63)));
        int point = random.nextInt(digits.length() + 1);
        String text = (random.nextBoolean() ? "-" : "") + digits.substring(0, point) + "." + digits.substring(point)
                + (random.nextBoolean() ? "" : "e" + (random.nextInt(600) - 300));
        for (String spelling : List.of(text, text.replace('.', ','))) {
            Numerals numerals = new Numerals(List.of());
            assertThat(numerals.read(spelling.toCharArray(), 0, spelling.length()))
                    .isEqualTo(Numerals.Kind.NUMBER);
            assertThat(numerals.value()).isEqualTo(Double.parseDouble(text));
        }
    }
}
