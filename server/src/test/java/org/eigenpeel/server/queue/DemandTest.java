package org.eigenpeel.server.queue;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.eigenpeel.client.Known;
import org.eigenpeel.coordinator.job.Demand;
import org.eigenpeel.protocol.Capacity;
import org.eigenpeel.solver.settings.ReadOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Admission rests on these answers of the planner. */
class DemandTest {
    @TempDir
    Path folder;

    private static Demand demand(Path file, int nodes, long megabytes) {
        Capacity node = new Capacity(megabytes << 20, megabytes << 18, 2);
        return Demand.of(
                List.of(file.toString()), ReadOptions.DEFAULTS, Known.top(2).build(), Collections.nCopies(nodes, node));
    }

    @Test
    void aTableOfTheSizeOfIrisIsSmall() throws IOException {
        Path file = Known.write(folder.resolve("iris.npy"), 150, 4, 3);

        assertThat(demand(file, 3, 1500).small()).isTrue();
        assertThat(demand(file, 3, 65_536).parts()).isEqualTo(1);
    }

    @Test
    void rowsThatAreHeldInMemoryAreCounted() throws IOException {
        Path file = folder.resolve("large.npy");
        long bytes = 30_000L * 30_000;
        try (RandomAccessFile npy = new RandomAccessFile(file.toFile(), "rw")) {
            npy.writeBytes("\u0093NUMPY\1\0v\0%-117s\n"
                    .formatted("{'descr': '|u1', 'fortran_order': False, 'shape': (30000, 30000), }"));
            npy.setLength(128 + bytes);
        }

        Demand roomy = demand(file, 1, 8192);

        assertThat(roomy.small()).isFalse();
        assertThat((8192L << 20) * roomy.parts() / Demand.WHOLE).isBetween(bytes, 5 * bytes);
        assertThat(demand(file, 1, 1024).parts()).isEqualTo(Demand.WHOLE);
    }
}
