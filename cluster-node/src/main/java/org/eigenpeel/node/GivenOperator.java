package org.eigenpeel.node;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.eigenpeel.formats.Input;
import org.eigenpeel.solver.BadInputException;
import org.eigenpeel.solver.Operator;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Columns;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Vectors;
import org.nd4j.linalg.api.ndarray.INDArray;

/** A caller's own block product, checked at every call. */
final class GivenOperator implements Operator {
    private final Input.Products products;
    private final int size;
    private final double unit;

    GivenOperator(Input.Products products, double unit) {
        this.unit = unit;
        this.products = products;
        size = products.size();
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public void multiply(INDArray x, INDArray out) {
        try (Arena arena = new Arena()) {
            INDArray wide = arena.array(size, Columns.count(x)).assign(x);
            double[][] images;
            synchronized (products) {
                images = checkedProducts(Columns.toArrays(wide));
            }
            IntStream.range(0, images.length).forEach(k -> Tile.of(wide).write(k, Vectors.times(1 / unit, images[k])));
            out.assign(wide);
        }
    }

    /** The same operator divided by {@code divisor}. */
    GivenOperator over(double divisor) {
        return new GivenOperator(products, divisor);
    }

    /** Checks symmetry on two random vectors, and returns the size of their products. */
    double probe() {
        double[] u = Vectors.random(1, 0, size);
        double[] v = Vectors.random(1, 1, size);
        double[][] images = checkedProducts(new double[][] {u.clone(), v.clone()});
        double norm = Math.sqrt(size) * Math.max(Vectors.largest(images[0]), Vectors.largest(images[1]));
        double one = Vectors.dot(v, images[0]);
        double other = Vectors.dot(u, images[1]);
        if (Math.abs(one - other) > 1e-6 * norm / Math.sqrt(size)) {
            throw new BadInputException("The operator is not symmetric: for two random vectors, v'(Au) is " + one
                    + " but u'(Av) is " + other);
        }
        return norm;
    }

    private double[][] checkedProducts(double[][] vectors) {
        double[][] images = products.multiply(vectors);
        if (images == null
                || images.length != vectors.length
                || Arrays.stream(images).anyMatch(image -> image == null || image.length != size)) {
            throw new BadInputException("The operator has to return " + vectors.length + " products of length " + size
                    + ", one for each vector it was given");
        }
        for (double[] image : images) {
            if (!Double.isFinite(Vectors.largest(image))) {
                throw new BadInputException("The operator returned NaN or infinity");
            }
        }
        return images;
    }
}
