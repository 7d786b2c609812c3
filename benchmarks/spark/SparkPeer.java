import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.mllib.linalg.Matrix;
import org.apache.spark.mllib.linalg.Vector;
import org.apache.spark.mllib.linalg.Vectors;
import org.apache.spark.mllib.linalg.distributed.RowMatrix;

/** Times MLlib on rows that are already cached. Arguments: pca or svd, a file of compressed rows, K, and where to save. */
public final class SparkPeer {
    private static final int PARTITIONS = 2;

    // Tasks run in this JVM, and take their rows from here: parallelize() would ship them again with every task.
    private static List<Vector> rows = List.of();

    private SparkPeer() {}

    public static void main(String[] args) throws IOException {
        boolean pca = args[0].equals("pca");
        rows = read(Path.of(args[1]), pca);
        int k = Integer.parseInt(args[2]);
        SparkConf conf = new SparkConf()
                .setMaster("local[2]")
                .setAppName("peer")
                .set("spark.ui.enabled", "false")
                .set("spark.driver.host", "127.0.0.1");
        try (JavaSparkContext spark = new JavaSparkContext(conf)) {
            spark.setLogLevel("ERROR");
            JavaRDD<Vector> cached = spark.parallelize(List.of(0, 1), PARTITIONS)
                    .flatMap(
                            part -> rows.subList(part * rows.size() / PARTITIONS, (part + 1) * rows.size() / PARTITIONS)
                                    .iterator())
                    .cache();
            RowMatrix matrix =
                    new RowMatrix(cached.rdd(), cached.count(), rows.get(0).size());
            double best = Double.MAX_VALUE;
            for (int run = 0; run < 2; run++) {
                long start = System.nanoTime();
                Matrix found = pca
                        ? matrix.computePrincipalComponents(k)
                        : matrix.computeSVD(k, false, 1e-9).V();
                best = Math.min(best, (System.nanoTime() - start) / 1e9);
                ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * found.numRows() * k);
                bytes.asDoubleBuffer().put(found.toArray());
                Files.write(Path.of(args[3]), bytes.array());
            }
            System.out.println(spark.version() + " " + best);
        }
    }

    private static List<Vector> read(Path file, boolean dense) throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file));
        int[] start = new int[bytes.getInt() + 1];
        int columns = bytes.getInt();
        Arrays.setAll(start, i -> bytes.getInt());
        int[] column = new int[start[start.length - 1]];
        Arrays.setAll(column, i -> bytes.getInt());
        double[] value = new double[column.length];
        bytes.asDoubleBuffer().get(value);
        List<Vector> all = new ArrayList<>();
        for (int i = 0; i + 1 < start.length; i++) {
            Vector row = Vectors.sparse(
                    columns,
                    Arrays.copyOfRange(column, start[i], start[i + 1]),
                    Arrays.copyOfRange(value, start[i], start[i + 1]));
            all.add(dense ? row.toDense() : row);
        }
        return all;
    }
}
