package org.eigenpeel.report;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.eigenpeel.formats.RowSample;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.Tables;
import org.eigenpeel.scores.Handmade;
import org.eigenpeel.solver.result.RoundRecord;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.Which;
import org.eigenpeel.synthetic.Problem;
import org.eigenpeel.synthetic.Spectrum;
import org.jspecify.annotations.Nullable;

/** Reports of the awkward kinds of result. */
final class Pages {
    static final String HOSTILE = "</script><img src=x onerror=console.error(1)>{a|b}<!--<script>";

    private Pages() {}

    static Handmade model(int count, int columns, int rounds) {
        Problem problem = new Problem(Spectrum.POWER_LAW, columns, 1);
        Handmade model = new Handmade(problem.eigenvalues(count), problem.truth(count));
        model.trace = Arrays.stream(problem.eigenvalues(columns)).sum();
        double[][] residuals = new double[20][count];
        for (int stage = 0; stage < residuals.length; stage++) {
            for (int k = 0; k < count; k++) {
                residuals[stage][k] = Math.pow(10, -stage * (0.8 - 0.4 * k / count));
            }
        }
        model.history = IntStream.range(0, rounds)
                .mapToObj(round -> new RoundRecord(round + 1, round, round, residuals[round * 20 / rounds], 1, null))
                .toList();
        return model;
    }

    static Table rows(int count, int columns) {
        double[] cells = new Problem(Spectrum.POWER_LAW, columns, 1).rows(0, count);
        double[][] rows = new double[count][];
        Arrays.setAll(rows, row -> Arrays.copyOfRange(cells, row * columns, (row + 1) * columns));
        return Tables.of(rows, ReadOptions.DEFAULTS);
    }

    /** Users' text in every place that takes some. */
    static String hostile(Path folder) throws IOException {
        Handmade model = model(3, 3, 12);
        model.names = List.of(HOSTILE, "b", "c");
        model.notices = List.of(HOSTILE);
        model.shortfall = HOSTILE;
        model.reading.label("<b>kind");
        StringBuilder csv = new StringBuilder(HOSTILE + ",b,c,id,<b>kind\n");
        SplittableRandom random = new SplittableRandom(1);
        for (int row = 0; row < 60; row++) {
            csv.append(random.nextDouble() + "," + random.nextDouble() + "," + random.nextDouble() + ",r" + row + ",");
            csv.append(row % 2 == 0 ? HOSTILE : "__proto__").append('\n');
        }
        Path file = Files.writeString(folder.resolve("hostile.csv"), csv);
        try (Table table = Tables.open(
                List.of(file.toString()), model.reading.delimiter(',').build())) {
            return html(model, file.toString(), RowSample.read(table));
        }
    }

    static String of(String kind) {
        Handmade model =
                switch (kind) {
                    case "one" -> model(1, 1, 1);
                    case "many" -> model(500, 600, 20_000);
                    case "wide" -> model(2, 1_000_000, 12);
                    default -> model(6, 48, 12);
                };
        switch (kind) {
            case "grey" -> model.imageShape = List.of(6, 8);
            case "colour" -> model.imageShape = List.of(4, 4, 3);
            case "wide" -> model.imageShape = List.of(1000, 1000);
            case "spectra" ->
                model.names = IntStream.range(0, 48)
                        .mapToObj(j -> (900 + 2 * j) + " nm")
                        .toList();
            case "matrix" -> {
                model.settings.matrix(true).which(Which.MAGNITUDE);
                model.trace = null;
                model.eigenvalues = new double[] {6e-200, -5e-200, 4e-200, -3e-200, 2e-200, 0};
            }
            case "stream" -> {
                model.settings.batch(100);
                model.residuals = null;
                model.history = IntStream.rangeClosed(1, 50)
                        .mapToObj(round -> new RoundRecord(round, round, round, new double[0], 2 - 1.0 / round, null))
                        .toList();
            }
            case "flat" -> {
                model.trace = 0.0;
                model.eigenvalues = new double[6];
                model.history = List.of(new RoundRecord(1, 0, 1, new double[6], 0, null));
            }
            default -> {}
        }
        boolean piped = kind.equals("wide") || kind.equals("stream");
        return html(model, "rows.npy", piped ? null : RowSample.read(rows(100, model.mean.length)));
    }

    static String html(Handmade model, String input, @Nullable RowSample sample) {
        Solution solution = model.build();
        Points points = sample == null ? null : Points.of(solution, sample);
        return new String(Report.html(solution, List.of(input), points), StandardCharsets.UTF_8);
    }
}
