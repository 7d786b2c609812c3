package org.eigenpeel.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.eigenpeel.formats.Reading.refusal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import org.eigenpeel.formats.columns.Contents;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.ReadOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What must hold whatever the format. The files have no extension, so their content has to tell. */
class EveryFormatTest {
    private static final double[][] MATRIX = SampleFiles.matrix(1100, 7, 1);
    private static final Map<String, byte[]> FORMS = SampleFiles.forms(MATRIX);
    private static final double[][] SMALL = SampleFiles.matrix(6, 5, 2);
    private static final Map<String, byte[]> SMALL_FORMS = SampleFiles.forms(SMALL);

    @TempDir
    Path folder;

    static Set<String> forms() {
        return FORMS.keySet();
    }

    private Path file(String form) {
        return Reading.write(folder, "data", FORMS.get(form));
    }

    @ParameterizedTest
    @MethodSource("forms")
    void givesTheMatrixOnEveryPassAndInShares(String form) {
        try (Table table = Reading.open(ReadOptions.DEFAULTS, file(form))) {
            assertThat(table.shape().rows()).isEqualTo(MATRIX.length);
            assertThat(table.onePass()).isFalse();
            assertThat(Reading.of(table, Share.WHOLE).rows()).isDeepEqualTo(MATRIX);
            assertThat(Reading.inShares(table, table.splittable() ? 5 : 1)).isDeepEqualTo(MATRIX);
        }
    }

    @ParameterizedTest
    @MethodSource("forms")
    void comesThroughAPipe(String form) {
        try (Table table = Reading.piped(FORMS.get(form), ReadOptions.DEFAULTS)) {
            assertThat(Reading.of(table, Share.WHOLE).rows()).isDeepEqualTo(MATRIX);
        }
    }

    @ParameterizedTest
    @MethodSource("forms")
    void isTransposedAfterItsColumnsAreChosen(String form) {
        ReadOptions options = ReadOptions.builder()
                .columns(List.of("7", "2-4"))
                .exclude(List.of("3"))
                .transpose(true)
                .build();
        double[][] columns = SampleFiles.transposed(MATRIX);
        assertThat(Reading.of(options, file(form)).rows())
                .isDeepEqualTo(new double[][] {columns[6], columns[1], columns[3]});
    }

    @ParameterizedTest
    @MethodSource("forms")
    @Timeout(60)
    void aDamagedCopyIsRefusedOrReadButNothingElse(String form) {
        byte[] whole = SMALL_FORMS.get(form);
        SplittableRandom random = new SplittableRandom(form.hashCode());
        for (int trial = 0; trial < 80; trial++) {
            boolean cut = trial % 4 == 0;
            byte[] bytes = Arrays.copyOf(whole, cut ? random.nextInt(8, whole.length) : whole.length);
            for (int flips = cut ? 0 : 1 + trial % 2; flips > 0; flips--) {
                bytes[random.nextInt(bytes.length)] ^=
                        (byte) (trial % 3 == 0 ? random.nextInt(256) : 1 << random.nextInt(8));
            }
            Path file = Reading.write(folder, "data", bytes);
            boolean checksummed = form.contains("gzipped") || form.startsWith("npz");
            if (cut && (checksummed || form.startsWith("npy") || form.startsWith("idx"))) {
                refusal(() -> Reading.of(file)).contains(file.toString());
                continue;
            }
            try {
                double[][] rows = Reading.of(file).rows();
                if (checksummed) {
                    assertThat(rows).as("trial %d", trial).isDeepEqualTo(SMALL);
                }
            } catch (BadInputException e) {
                assertThat(e).hasMessageContaining(file.toString());
            }
        }
    }

    @Test
    void damageNeedsLittleMemory() throws Exception {
        List<Path> inputs = new ArrayList<>();
        SMALL_FORMS.forEach((form, bytes) -> inputs.add(Reading.write(folder, form, bytes)));
        inputs.add(FieldFiles.text(folder, "rows.csv", "id,a,b\n" + "\"x, y\",1.5,-2\nz,3,4e1\n".repeat(5)));
        inputs.add(Files.copy(Contents.fixture("survey.xlsx"), folder.resolve("survey.xlsx")));
        Damaging.inSmallJvm(inputs);
    }
}
