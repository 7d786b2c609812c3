package org.eigenpeel.solver.method;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.concurrent.CompletableFuture;
import org.eigenpeel.solver.Operator;
import org.nd4j.linalg.api.ndarray.INDArray;

/** Block products with Σ, which may need other nodes. Nobody waits for one: the work goes on when its future completes. */
public interface Products {

    /** out = Σ·x. */
    CompletableFuture<?> multiply(INDArray x, INDArray out);

    static Products by(Operator operator) {
        return (x, out) -> {
            operator.multiply(x, out);
            return completedFuture(true);
        };
    }
}
