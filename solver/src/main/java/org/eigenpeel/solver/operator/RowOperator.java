package org.eigenpeel.solver.operator;

import org.eigenpeel.solver.Operator;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.moments.Standardisation;
import org.eigenpeel.solver.rows.Blocks;

/** Σ as Ŷᵀ(Ŷ·B) over blocks of rows. Nothing d × d is formed. Over a share of the rows, it gives that share's part. */
public interface RowOperator extends Operator {

    /** From now on it stands for these rows, divided by {@code unit}. */
    RowOperator use(Blocks blocks, Standardisation standard, double unit);

    static RowOperator of(int size, boolean sparse, Lanes lanes, Arena arena) {
        return sparse ? new SparseOperator(size, lanes, arena) : new DenseRowOperator(size, lanes, arena);
    }
}
