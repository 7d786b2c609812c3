package org.eigenpeel.benchmarks;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.bytedeco.javacpp.BytePointer;
import org.eigenpeel.Data;
import org.eigenpeel.Eigenpeel;
import org.eigenpeel.Model;
import org.eigenpeel.Settings;
import org.eigenpeel.formats.BlockReader;
import org.eigenpeel.formats.Table;
import org.eigenpeel.formats.Tables;
import org.eigenpeel.solver.linalg.Natives;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.ReadOptions;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/**
 * Times fits through the Java API in a warm JVM. Arguments: the file, K, a kind, the number of timed fits, and where to
 * save the model. The kinds rows, matrix and batches start from an array in memory, and file from the file.
 */
public final class Timer {
    private static final int WARM_UP_FITS = 3;
    private static final ObjectMapper JSON = new ObjectMapper();

    private Timer() {}

    public static void main(String[] args) throws IOException {
        Settings.Builder settings =
                Settings.builder().components(Integer.parseInt(args[1])).matrix(args[2].equals("matrix"));
        if (args[2].equals("batches")) {
            settings.batch(1000);
        }
        List<Double> calls = new ArrayList<>();
        List<Double> solves = new ArrayList<>();
        try (Eigenpeel eigenpeel = Eigenpeel.local();
                Natives natives = Natives.hold()) {
            natives.awaitAll();
            Data data = args[2].equals("file") ? Data.of(Path.of(args[0])) : load(args[0]);
            int fits = WARM_UP_FITS + Integer.parseInt(args[3]);
            for (int fit = 1; fit <= fits; fit++) {
                long start = System.nanoTime();
                Model model = eigenpeel.fit(data, settings.build());
                calls.add((System.nanoTime() - start) / 1e9);
                solves.add(JSON.readTree(model.toJson()).at("/seconds/solve").asDouble());
                if (fit == fits) {
                    model.save(Path.of(args[4]));
                }
            }
            System.out.println(JSON.writeValueAsString(Map.of(
                    "first",
                    solves.get(0),
                    "solve",
                    solves.subList(WARM_UP_FITS, fits),
                    "call",
                    calls.subList(WARM_UP_FITS, fits))));
        }
    }

    private static Data load(String file) {
        try (Table table = Tables.open(List.of(file), ReadOptions.DEFAULTS);
                BlockReader reader = table.read(Share.WHOLE)) {
            DenseRows first = (DenseRows) requireNonNull(reader.next());
            DataType type = first.type() == CellType.UINT8 ? DataType.UINT8 : DataType.DOUBLE;
            INDArray rows = Nd4j.createUninitialized(
                    type, table.shape().rows(), table.shape().columns());
            ByteBuffer cells = new BytePointer(rows.data().addressPointer())
                    .capacity(table.shape().bytes())
                    .asByteBuffer();
            for (RowBlock block = first; block != null; block = reader.next()) {
                cells.put(((DenseRows) block).cells().duplicate());
            }
            return Data.of(rows);
        }
    }
}
