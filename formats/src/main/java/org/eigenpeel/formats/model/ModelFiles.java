package org.eigenpeel.formats.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import org.eigenpeel.solver.result.Solution;
import org.jspecify.annotations.Nullable;

/** The contents of a model folder. */
record ModelFiles(Solution solution, @Nullable Supplier<byte[]> report, boolean verbatim) {

    void writeTo(Path folder) throws IOException {
        CompletableFuture<byte[]> page = report == null
                ? null
                : CompletableFuture.supplyAsync(report, task -> new Thread(task, "eigenpeel-report").start());
        requireFinite(solution.eigenvalues());
        requireFinite(solution.mean());
        requireFinite(solution.scale());
        try (NpyWriter out = NpyWriter.toFile(folder.resolve(ModelFolder.COMPONENTS), solution.columns())) {
            for (double[] component : solution.components()) {
                out.append(requireFinite(component), 1);
            }
        }
        NpyWriter.write(folder.resolve(ModelFolder.MEAN), solution.mean());
        NpyWriter.write(folder.resolve(ModelFolder.SCALE), solution.scale());
        HistoryCsv.write(folder.resolve(ModelFolder.HISTORY), solution.run().history());
        if (LoadingsCsv.suits(solution)) {
            LoadingsCsv.write(folder.resolve(ModelFolder.LOADINGS), solution, verbatim);
        }
        Files.write(folder.resolve(ModelFolder.JSON), (ModelJson.render(solution) + "\n").getBytes(UTF_8));
        if (page != null) {
            try {
                Files.write(folder.resolve(ModelFolder.REPORT), page.join());
            } catch (CompletionException wrapped) {
                throw wrapped.getCause() instanceof RuntimeException fault ? fault : wrapped;
            }
        }
    }

    private static double[] requireFinite(double[] values) throws IOException {
        if (!ModelArrays.finite(values)) {
            throw new IOException("the result holds NaN or infinity");
        }
        return values;
    }
}
