package org.eigenpeel.scores;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.eigenpeel.solver.result.RoundRecord;
import org.eigenpeel.solver.result.RunFacts;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.SolverSettings;

/** Builds a solution from parts that a test chooses, with no solver involved. */
public final class Handmade {
    public long rows = 100;
    public List<String> names = List.of();
    public List<Integer> imageShape = List.of();
    public double[] eigenvalues;
    public double[][] components;
    public double[] mean;
    public double[] scale;
    public Double trace;
    public double[] residuals;
    public double[] variances = {};
    public String shortfall;
    public List<String> notices = List.of();
    public List<RoundRecord> history = List.of();
    public SolverSettings.Builder settings = SolverSettings.builder();
    public ReadOptions.Builder reading = ReadOptions.builder();

    public Handmade(double[] eigenvalues, double[][] components) {
        this.eigenvalues = eigenvalues;
        this.components = components;
        mean = new double[components[0].length];
        scale = DoubleStream.generate(() -> 1).limit(mean.length).toArray();
        trace = Arrays.stream(eigenvalues).sum();
        residuals = new double[eigenvalues.length];
    }

    /** Two components of three columns, with numbers that can be checked by eye. */
    static Handmade small() {
        Handmade model = new Handmade(new double[] {4, 0.25}, new double[][] {{0.6, 0.8, 0}, {0, 0, 1}});
        model.mean = new double[] {10, 20, 30};
        model.scale = new double[] {1, 2, 4};
        return model;
    }

    public Solution build() {
        RunFacts run = new RunFacts(history.size(), 1, 1, 0, 0, 0.4, 1.1, 1.7, "covariance, 1 group", notices, history);
        return new Solution(
                rows,
                names,
                imageShape,
                eigenvalues,
                components,
                mean,
                scale,
                trace,
                residuals,
                shortfall == null,
                shortfall,
                1,
                null,
                run,
                settings.build(),
                reading.build(),
                variances);
    }
}
