package org.eigenpeel.cli;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.eigenpeel.KnownRows;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each fault exits 2 with its cause, and leaves an earlier model as it was. */
@Timeout(120)
class BadInputTest {
    @TempDir
    private static Path folder;

    private static Path model;
    private static Map<String, String> earlier;

    @BeforeAll
    static void writeFiles() throws IOException {
        model = folder.resolve("model");
        Run.of("fit", Files.writeString(folder.resolve("rows.csv"), KnownRows.CSV), "--out", model)
                .succeeded();
        earlier = contents();
        Files.writeString(folder.resolve("empty.csv"), "");
        Files.writeString(folder.resolve("nan.csv"), "a,b\n1,2\n3,NaN\n5,7\n");
        Files.writeString(folder.resolve("inf.csv"), "a,b\n1,2\n3,4\n-inf,7\n");
        Files.writeString(folder.resolve("one.csv"), "a,b\n1,2\n");
        Files.writeString(folder.resolve("skew.csv"), "1,2\n3,4\n");
        byte[] whole = Files.readAllBytes(model.resolve("components.npy"));
        Files.write(folder.resolve("cut.npy"), Arrays.copyOf(whole, whole.length - 5));
    }

    private static Map<String, String> contents() throws IOException {
        Map<String, String> contents = new HashMap<>();
        for (String name : requireNonNull(model.toFile().list())) {
            contents.put(name, Files.readString(model.resolve(name), StandardCharsets.ISO_8859_1));
        }
        return contents;
    }

    @AfterEach
    void theEarlierModelIsAsItWas() throws IOException {
        assertThat(contents()).isEqualTo(earlier);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            absent.csv |                           | absent.csv
            empty.csv  |                           | empty.csv;is empty
            cut.npy    |                           | cut.npy
            nan.csv    |                           | nan.csv;line 3;'b';--missing
            inf.csv    |                           | inf.csv;line 4;'a'
            one.csv    |                           | row
            skew.csv   | --matrix                  | symmetric
            rows.csv   | --matrix                  | square
            rows.csv   | -k 4                      | -k;4;3
            rows.csv   | -k 0                      | -k;0
            rows.csv   | -k many                   | -k;many
            rows.csv   | -k 2 --variance 0.9       | -k;--variance
            rows.csv   | --tol NaN                 | --tol;NaN
            rows.csv   | --method lanczos          | --method;lanczos;eigengame-mu
            rows.csv   | --batch 2 --matrix        | --batch;--matrix
            rows.csv   | --memory lots             | --memory;lots
            rows.csv   | --memory 4096             | --memory;4096
            rows.csv   | --threads 0               | --threads;0
            rows.csv   | --columns x,w             | 'w'
            rows.csv   | --delimiter ab            | --delimiter;ab
            rows.csv   | --decimal x               | --decimal;x
            rows.csv   | --encoding runes          | --encoding;runes
            rows.csv   | --header --no-header      | --no-header
            rows.csv   | --first-index 2           | --first-index;2
            rows.csv   | --truth absent.npy        | absent.npy
            rows.csv   | --warm-start absent       | absent
            rows.csv   | --scores scores.txt       | scores.txt;.csv
            rows.csv   | --scael                   | --scael;--scale
            """)
    void fitRefuses(String file, @Nullable String options, String causes) {
        Run.of("fit", folder.resolve(file), Run.split(options), "--out", model).refused(causes.split(";"));
    }

    @Test
    void aTruthOfAnotherShapeIsRefused() {
        Run.of("fit", folder.resolve("rows.csv"), "--truth", folder.resolve("skew.csv"), "--out", model)
                .refused("--truth");
    }

    @Test
    void anUnsetShellVariableIsNoFolder() {
        Run.of("fit", "").refused("no name");
        Run.of("fit", folder.resolve("rows.csv"), "--out", "").refused("--out");
    }

    @Test
    void outputsAreCheckedBeforeTheInputIsOpened() {
        Path absent = folder.resolve("absent.csv");
        Run.of("fit", absent, "--out", folder).refused("not part of a model");
        Run.of("fit", absent, "--out", model, "--scores", model.resolve("scores.csv"))
                .refused("the model folder");
        Run.of("fit", absent, "--no-center", "--missing", "mean", "--scores", folder.resolve("scores.csv"))
                .refused("--no-center", "--missing drop");
        Run.of("fit", "-", "--scores", folder.resolve("scores.csv")).refused("--scores", "pipe", "transform");
    }

    @Test
    void nothingIsWrittenOverAnInputOrAModel() {
        Path rows = folder.resolve("rows.csv");
        Run.of("fit", rows, "--scores", rows).refused("the input");
        Run.of("transform", model, rows, "--out", rows).refused("the input");
        Run.of("transform", model, rows, "--out", model.resolve("mean.npy")).refused("the model folder");
        assertThat(rows).hasContent(KnownRows.CSV);
    }

    @Test
    void otherCommandsRefuseToo() {
        Run.of().refused("Usage");
        Run.of("fot").refused("fot", "fit");
        Run.of("fit").refused("INPUT");
        Run.of("transform", folder, folder.resolve("rows.csv"), "--out", "-").refused("not a model");
        Run.of("transform", model, folder.resolve("one.csv"), "--out", folder.resolve("scores.csv"))
                .refused("x", "y", "z");
        Run.of("transform", model, folder.resolve("rows.csv"), "--threads", 0, "--out", "-")
                .refused("--threads");
        Run.of("generate", "--rows", "-3").refused("--rows", "-3");
        Run.of("generate", "--rows", "endless", "--out", folder.resolve("endless.csv"))
                .refused("endless");
    }

    @Test
    void runningOutOfMemoryPointsToTheOption() {
        StringWriter err = new StringWriter();
        int status = ExitStatus.explain(
                new IllegalStateException(new OutOfMemoryError("Java heap space")), new PrintWriter(err));

        assertThat(status).isEqualTo(1);
        assertThat(err.toString()).contains("--memory").hasLineCount(1);
    }
}
