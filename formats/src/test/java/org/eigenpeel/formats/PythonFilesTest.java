package org.eigenpeel.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files that NumPy, SciPy and scikit-learn write, each beside its values as Python prints them. */
@Tag("system")
class PythonFilesTest {
    private static final String SCRIPT = """
            import numpy as np, scipy.io, scipy.sparse as sp, sklearn.datasets
            random = np.random.default_rng(1)
            def note(name, x):
                x = x.toarray() if sp.issparse(x) else x
                np.savetxt(name + '.values', x.reshape(len(x), -1).astype(float), '%.17g')
                return name
            for kind in 'b1 u1 i1 u2 i2 u4 i4 u8 i8 f2 f4 f8'.split():
                bits = random.integers(0, 2 if kind == 'b1' else 256, 120 * int(kind[1]), dtype='u1')
                x = np.nan_to_num(bits.view(kind)).reshape(5, 2, 3, 4)
                for version, order, end in [(1, 'C', '<'), (2, 'F', '>'), (3, 'F', '<'), (1, 'C', '>')]:
                    with open(note(f'{kind}{order}{ord(end)}.npy', x), 'wb') as out:
                        np.lib.format.write_array(out, x.astype(end + kind, order=order), (version, 0))
            x = random.normal(size=(40, 9))
            np.save(note('vector.npy', x[:, 0]), x[:, 0])
            np.savez(note('stored.npz', x), x)
            np.savez_compressed(note('packed.npz', x.T), rows=x.T)
            s = sp.random(3000, 30, 0.2, random_state=1)
            twice = sp.csr_matrix(([1, 2, 4, 8], [2, 0, 2, 1], [0, 3, 3, 4]), shape=(3, 3))
            for format in ['csr', 'csc', 'coo']:
                sp.save_npz(note(format + '.npz', s), s.asformat(format), compressed=format != 'csc')
            sp.save_npz(note('twice.npz', twice), twice)
            square = x.T @ x
            for name, m in dict(general=x, symmetric=square + square.T, skew=x[:9] - x[:9].T).items():
                scipy.io.mmwrite(note(name + '.mtx', m), m, precision=17)
                scipy.io.mmwrite(note(name + '-sparse.mtx', m), sp.coo_matrix(m), precision=17)
            whole = np.round(x * 2)
            for base in [0, 1]:
                sklearn.datasets.dump_svmlight_file(whole, np.arange(40) % 3, note(f'from{base}', whole),
                    zero_based=base == 0, comment='a comment', query_id=np.arange(40) // 9)
            """;

    @Test
    void allAreReadExactly(@TempDir Path folder) throws Exception {
        Process python = new ProcessBuilder("/usr/bin/python3", "-c", SCRIPT)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(python.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(python.waitFor()).as(output).isZero();
        String[] notes = folder.toFile().list((parent, name) -> name.endsWith(".values"));
        assertThat(notes).hasSize(63);
        for (String note : notes) {
            double[][] expected = Files.readAllLines(folder.resolve(note)).stream()
                    .map(line -> Stream.of(line.split(" "))
                            .mapToDouble(Double::parseDouble)
                            .toArray())
                    .toArray(double[][]::new);
            double[][] rows =
                    Reading.of(folder.resolve(note.replace(".values", ""))).rows();
            assertThat(rows).as(note).hasSameDimensionsAs(expected);
            assertThat(SampleFiles.flat(rows)).as(note).containsExactly(SampleFiles.flat(expected), within(0.0));
        }
    }
}
