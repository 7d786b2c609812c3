package org.eigenpeel.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.BlockRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Public files from each field, against the top eigenvalues of their covariance as NumPy gives them. */
class FieldSamplesTest {
    private static Path sample(String name) {
        Path path = Path.of(System.getProperty("project.root"), "../shared/data", name);
        assumeTrue(Files.exists(path) || Files.exists(Path.of(path + ".bed")), "the public samples are absent");
        return path;
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            parquet/embeddings.parquet,, 100, 50, 0.230963307 0.228156416 0.188295330
            parquet/embeddings.community_full_content.parquet,, 10, 3072, 0.0766754458 0.0318834463 0.0261646989
            parquet/simple-ml-scaling,, 5, 3, 21.0395266 0.760473384 0
            parquet/binary-classification,, 5, 3, 21.0395266 0.760473384 0
            h5ad/example.h5ad,, 50, 100, 1.42276465 1.30454419 1.25466240
            h5ad/example.h5ad, mask=highly_variable, 50, 39, 0.931290016 0.822636884 0.786433789
            h5ad/example.h5ad, array=layers/counts, 50, 100, 11.0838502 9.69654730 9.42465815
            h5ad/example.h5ad, array=layers/csc_counts, 50, 100, 11.0838502 9.69654730 9.42465815
            h5ad/example.h5ad, array=dense_counts, 50, 100, 11.0838502 9.69654730 9.42465815
            h5ad/pbmc-small-x-csc.h5ad,, 80, 20, 7.76669025 2.60684681 1.73263132
            h5ad/t-cells.h5ad,, 8, 4, 0.382604745 0.260095257 0.0942912613
            h5ad/t-cells.h5ad, array=layers/raw_counts, 8, 4, 0.830212044 0.379214541 0.208959427
            h5ad/adata_v0.7.0.h5ad,, 30, 20, 1.50911626 1.34298232 1.03626639
            h5ad/adata_v0.7.0.h5ad, array=raw/X, 30, 40, 2.35426282 2.05748032 1.75003062
            h5ad/adata_v0.5.0.h5ad,, 700, 765, 40.3511986 26.1969820 18.6041109
            h5ad/adata_v0.5.0.h5ad, mask=highly_variable, 700, 309, 30.9280718 21.1824426 14.6863544
            h5ad/adata_v0.5.0.h5ad, array=raw/X, 700, 765, 62.2789575 25.6146742 12.7676995
            tenx/v3/filtered_feature_bc_matrix,, 1107, 507, 38.5840309 8.32735082 3.19589333
            tenx/v3/filtered_feature_bc_matrix.h5,, 1107, 507, 38.5840309 8.32735082 3.19589333
            tenx/v2/hg19_chr21,, 12, 343, 0.0909090909 0.0909090909 0.0909090909
            tenx/v2/filtered_gene_bc_matrices_h5.h5,, 12, 343, 0.0909090909 0.0909090909 0.0909090909
            tenx/v2/multiple_genomes.h5, array=another_genome, 12, 343, 0.340909091 0.0909090909 0.0909090909
            plink/chr11,, 14, 779, 507.779822 57.3569864 33.0875494
            plink/plink_sim_10s_100v_10pmiss,, 10, 100, 5.04444440 4.74753858 4.26814865
            plink/some_missing,, 100, 100, 0.478984554 0.358447961 0.264208898
            plink/toydata.5chrom,, 500, 10000, 11.2026577 11.1532523 11.0566597
            plink/smallmode0,, 4, 3, 1.39461269 0.479230782 0.153934305
            vectors/similarity.txt,, 41, 100, 18.5841139 11.6009635 10.3940976
            vectors/similarity.nodims,, 41, 100, 18.5841139 11.6009635 10.3940976
            vectors/similarity.bin,, 41, 100, 18.5841140 11.6009635 10.3940975
            vectors/glove.840B.300d.txt,, 100, 300, 2.76122276 1.02847646 0.994649945
            vectors/siftsmall_query.fvecs,, 100, 128, 43656.1429 14325.1097 8785.36507
            gct/older_version_v1_2.gct,, 3, 5, 76376.3537 5119.60597 0
            gct/test_v1point2_n5x10.gct,, 5, 10, 0.681269939 0.302096760 0.0862224530
            gct/mini_gctoo_for_testing.gct,, 6, 6, 34.7796744 20.9306366 3.34331262
            gct/test_p100.gct,, 96, 96, 17.0980944 7.66297121 3.56353492
            arff/anneal.arff,, 898, 6, 3505483.71 161032.436 13161.5923
            arff/dexter.arff,, 2, 20000, 1471909 0
            images/digits,, 10, 784, 818990.580 586643.146 513882.657
            """)
    void eachHasItsKnownEigenvalues(String name, String options, int rows, int columns, String known) {
        double[][] x = Reading.of(FieldFiles.options("missing=mean " + Objects.toString(options, "")), sample(name))
                .rows();
        assertThat(x).hasDimensions(rows, columns);
        double[] right =
                Stream.of(known.split(" ")).mapToDouble(Double::parseDouble).toArray();
        assertThat(Arrays.copyOf(eigenvalues(x), right.length)).containsExactly(right, within(1e-8 * right[0]));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            parquet/list_columns.parquet | missing=mean | has length 2, but the first has 3
            parquet/old_list_structure.parquet | missing=mean | no numeric column
            parquet/repeated_primitive_no_list.parquet | missing=mean | has length 1, but the first has 4
            h5ad/adata_v0.11.4.h5ad | missing=mean | has no matrix 'X'
            h5ad/t-cells.h5ad | mask=highly_variable | false for every feature
            tenx/v2/multiple_genomes.h5 | missing=mean | 'another_genome'
            """)
    void whatIsNoMatrixIsRefused(String name, String options, String cause) {
        Path file = sample(name);
        Reading.refusal(() -> Reading.of(FieldFiles.options(options), file)).contains(name, cause);
    }

    /** Fills gaps with means, centres, and solves XXᵀ on a Krylov space, which starts afresh wherever it closes. */
    private static double[] eigenvalues(double[][] rows) {
        RealMatrix x = new BlockRealMatrix(rows);
        for (int j = 0; j < rows[0].length; j++) {
            double mean = DoubleStream.of(x.getColumn(j))
                    .filter(Double::isFinite)
                    .average()
                    .orElse(0);
            x.setColumn(
                    j,
                    DoubleStream.of(x.getColumn(j))
                            .map(value -> Double.isNaN(value) ? 0 : value - mean)
                            .toArray());
        }
        Random random = new Random(1);
        RealMatrix basis = new BlockRealMatrix(Math.min(rows.length, 100), rows.length);
        RealMatrix images = new BlockRealMatrix(basis.getRowDimension(), rows[0].length);
        RealVector next = new ArrayRealVector(rows.length);
        for (int i = 0; i < basis.getRowDimension(); i++) {
            double noise = 1e-12 * (1 + next.getNorm());
            next = next.add(new ArrayRealVector(
                    random.doubles(rows.length, -noise, noise).toArray()));
            for (int pass = 0; pass < 3; pass++) {
                next = next.subtract(basis.preMultiply(basis.operate(next))).unitVector();
            }
            basis.setRowVector(i, next);
            images.setRowVector(i, x.preMultiply(next));
            next = x.operate(images.getRowVector(i));
        }
        return new EigenDecomposition(images.multiply(images.transpose()).scalarMultiply(1.0 / (rows.length - 1)))
                .getRealEigenvalues();
    }
}
