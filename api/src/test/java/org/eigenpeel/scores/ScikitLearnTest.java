package org.eigenpeel.scores;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.eigenpeel.formats.model.Destination;
import org.eigenpeel.formats.model.ModelFolder;
import org.eigenpeel.solver.result.Solution;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.synthetic.Problem;
import org.eigenpeel.synthetic.Spectrum;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** scikit-learn fits, we transform with its model, and NumPy opens and judges all that we wrote. */
@Tag("system")
class ScikitLearnTest {
    private static final String FIT = """
            import numpy as np, pandas as pd
            from sklearn.decomposition import PCA
            random = np.random.default_rng(1)
            x = random.normal(size=(6000, 200)) @ random.normal(size=(200, 200)) * random.uniform(1, 9, 200) + 1000
            train, new = x[:3000], x[3000:]
            scale = train.std(axis=0, ddof=1)
            plain, white = (PCA(20, whiten=w, svd_solver='full').fit(train / scale) for w in (False, True))
            """;

    @TempDir
    Path temp;

    @Test
    void transformAndItsInverseEqualScikitLearns() throws IOException, InterruptedException {
        python("""
                np.save('new.npy', new)
                np.savetxt('parts.txt', np.vstack([plain.mean_ * scale, scale, plain.components_]))
                np.savetxt('eigenvalues.txt', [plain.explained_variance_])
                """);
        double[][] parts = numbers("parts.txt");
        Handmade fitted = new Handmade(numbers("eigenvalues.txt")[0], Arrays.copyOfRange(parts, 2, parts.length));
        fitted.mean = parts[0];
        fitted.scale = parts[1];
        ModelFolder.write(temp.resolve("model"), fitted.build(), null);
        Solution model = ModelFolder.read(temp.resolve("model"));
        for (boolean whiten : new boolean[] {false, true}) {
            for (String format : List.of(".npy", ".csv")) {
                run(new Transform(model, whiten, false, 2), "new.npy", "scores-" + whiten + format);
                run(
                        new Transform(model, whiten, true, 2),
                        "scores-" + whiten + format,
                        "back-" + whiten + format + ".npy");
            }
        }
        Problem problem = new Problem(Spectrum.POWER_LAW, 50, 1);
        problem.writeMatrix(Destination.file(temp.resolve("matrix.npy")));
        problem.writeTruth(Destination.file(temp.resolve("truth.npy")), 5);
        python("""
                import json
                def same(ours, theirs):
                    assert ours.shape == theirs.shape and ours.dtype == np.float64
                    np.testing.assert_allclose(ours, theirs, rtol=0, atol=1e-8)
                for name, pca in (('false', plain), ('true', white)):
                    scores = pca.transform(new / scale)
                    same(np.load(f'scores-{name}.npy'), scores)
                    same(pd.read_csv(f'scores-{name}.csv').values, scores)
                    for source in ('npy', 'csv'):
                        same(np.load(f'back-{name}.{source}.npy'), pca.inverse_transform(scores) * scale)
                same(np.load('model/components.npy', mmap_mode='r'), plain.components_)
                same(np.load('model/mean.npy'), train.mean(axis=0))
                same(np.load('model/scale.npy'), scale)
                same(np.array(json.load(open('model/model.json'))['eigenvalues']), plain.explained_variance_)
                values, vectors = np.linalg.eigh(np.load('matrix.npy'))
                same(values[::-1], 1 / np.sqrt(np.arange(1, 51)))
                same(abs(np.load('truth.npy') @ vectors[:, ::-1][:, :5]), np.eye(5))
                """);
    }

    private void run(Transform transform, String input, String output) {
        List<String> inputs = List.of(temp.resolve(input).toString());
        assertThat(transform.run(inputs, ReadOptions.DEFAULTS, Destination.file(temp.resolve(output)), notice -> {}))
                .isEqualTo(3000);
    }

    private double[][] numbers(String name) throws IOException {
        return Files.readAllLines(temp.resolve(name)).stream()
                .map(line -> Arrays.stream(line.split(" "))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toArray(double[][]::new);
    }

    private void python(String script) throws IOException, InterruptedException {
        Process python = new ProcessBuilder("/usr/bin/python3", "-c", FIT + script)
                .directory(temp.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(python.getInputStream().readAllBytes());
        assertThat(python.waitFor()).as(output).isZero();
    }
}
