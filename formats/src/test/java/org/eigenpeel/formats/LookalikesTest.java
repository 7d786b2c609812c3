package org.eigenpeel.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.eigenpeel.formats.FieldFiles.text;
import static org.eigenpeel.formats.Reading.refusal;

import java.nio.file.Path;
import java.util.List;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.Missing;
import org.eigenpeel.solver.settings.ReadOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Inputs that could pass for other numbers, or for other rows. */
class LookalikesTest {
    private static final String NAMED = "id,x,y\na,1,2\nb,3,5\nc,7,1\n";

    @TempDir
    Path folder;

    private static ReadOptions coded(String code) {
        return ReadOptions.builder()
                .missingValues(List.of(code))
                .missing(Missing.MEAN)
                .build();
    }

    private static Reading piped(ReadOptions.Builder options) {
        try (Table table = Reading.piped(NAMED.getBytes(UTF_8), options.build())) {
            return Reading.of(table, Share.WHOLE);
        }
    }

    @ParameterizedTest
    @CsvSource({"5f", "5d", "2.5D"})
    void aLetterAfterANumberIsRefused(String word) {
        Path file = text(folder, "rows.svm", "1 1:2 2:3\n1 1:4 2:1\n1 1:" + word + "\n");
        refusal(() -> Reading.of(file)).contains(word, "not a number");
    }

    @Test
    void aNoncharacterDoesNotEndTheText() {
        Path file = text(folder, "rows.csv", "a,b\n" + "1,2\n3,5\n".repeat(40) + (char) 0xFFFF + "\n7,1\n7,2\n");
        refusal(() -> Reading.of(file)).contains("line 82");
    }

    @Test
    void aMissingCodeIsFoundInWidenedSinglePrecision() {
        Path file = text(folder, "rows.svm", "1 1:2 2:" + (double) -99.9f + "\n1 1:100000000 2:1\n");
        assertThat(Reading.of(coded("-99.9"), file).rows()[0][1]).isNaN();
        assertThat(Reading.of(coded("99999999"), file).rows()[1][0]).isEqualTo(1e8);
    }

    @Test
    void aMissingCodeThatCanMeanTwoNumbersIsRefused() {
        Path file = text(folder, "rows.csv", "a,b\n1,-9999\n2,-9.5\n3,4\n");
        refusal(() -> Reading.of(coded("-9,999"), file)).contains("-9,999", "thousands");
        assertThat(Reading.of(coded("-9,5"), file).rows()[1][1]).isNaN();
    }

    @Test
    void pipedRowsMustBeInTheOrderOfTheirNamedEntries() {
        String weights = text(folder, "w.csv", "id,w\nc,9\nb,1\na,1\n").toString();
        refusal(() -> piped(ReadOptions.builder().weights(weights))).contains("--weights", "'a'", "order");
        String shuffled = text(folder, "s.csv", "id,group\nc,u\nb,v\na,w\n").toString();
        refusal(() -> piped(ReadOptions.builder().labels(shuffled))).contains("--labels", "'a'", "order");

        String ordered = text(folder, "o.csv", "id,group\na,w\nb,v\nc,u\n").toString();
        assertThat(piped(ReadOptions.builder().labels(ordered)).labels().get(2))
                .startsWith("c")
                .endsWith("u");
        String inOrder = text(folder, "i.csv", "id,w\na,0\nb,1\nc,9\n").toString();
        assertThat(piped(ReadOptions.builder().weights(inOrder)).rows()).isDeepEqualTo(new double[][] {{3, 5}, {7, 1}});
    }
}
