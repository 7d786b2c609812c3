package org.eigenpeel.solver.operator;

import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;
import org.eigenpeel.solver.Operator;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Matrix;
import org.eigenpeel.solver.rows.Blocks;
import org.eigenpeel.solver.rows.CellType;
import org.eigenpeel.solver.rows.DenseRows;
import org.eigenpeel.solver.rows.RowBlock;
import org.eigenpeel.solver.rows.SparseRows;

/** Σ given by its own rows, dense or sparse. With only a share of the rows, the product is zero in all the others. */
public final class MatrixOperator implements Operator {
    private final int size;
    private final Blocks blocks;
    private final Lanes lanes;
    private final Widener[] wideners;
    private final Strips vectors = new Strips();
    private final Strips products = new Strips();
    private boolean stripsLoaded;

    public MatrixOperator(int size, Blocks blocks, Lanes lanes, Arena arena) {
        this.size = size;
        this.blocks = blocks;
        this.lanes = lanes;
        wideners = new Widener[lanes.count()];
        for (int lane = 0; lane < wideners.length; lane++) {
            wideners[lane] = new Widener();
            arena.onClose(wideners[lane]::close);
        }
    }

    /** The matrix whose lower triangle is packed by columns in {@code packed}. */
    public static MatrixOperator ofPacked(int size, double[] packed, Lanes lanes, Arena arena) {
        int blockRows = Math.min(DenseRows.blockRows(size), (size + lanes.count() - 1) / lanes.count());
        List<DenseRows> blocks = new ArrayList<>();
        double[] row = new double[size];
        for (int from = 0; from < size; from += blockRows) {
            int count = Math.min(blockRows, size - from);
            ByteBuffer cells = arena.bytes(count * size * Double.BYTES);
            DoubleBuffer doubles = cells.asDoubleBuffer();
            for (int i = from; i < from + count; i++) {
                int at = i;
                for (int j = 0; j < i; j++) {
                    row[j] = packed[at];
                    at += size - j - 1;
                }
                System.arraycopy(packed, at, row, i, size - i);
                doubles.put(row);
            }
            blocks.add(new DenseRows(count, size, CellType.FLOAT64, cells));
        }
        return new MatrixOperator(size, Blocks.of(blocks), lanes, arena);
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public synchronized void multiply(Matrix x, Matrix out) {
        out.clear();
        stripsLoaded = false;
        lanes.run(lane -> {
            for (int index = lane; index < blocks.count(); index += lanes.count()) {
                lanes.checkCancelled();
                RowBlock block = blocks.block(index, lane);
                int first = (int) blocks.firstRow(index);
                if (block instanceof DenseRows dense) {
                    out.rows(first, first + dense.rows())
                            .innerProduct(1, wideners[lane].transposeOf(dense, null), x, 0);
                } else {
                    multiplySparse((SparseRows) block, first, x);
                }
            }
        });
        if (stripsLoaded) {
            products.addTo(out);
        }
    }

    private void multiplySparse(SparseRows block, int first, Matrix x) {
        synchronized (vectors) {
            if (!stripsLoaded) {
                vectors.load(x);
                products.clear(size, x.columns());
                stripsLoaded = true;
            }
        }
        double[] z = new double[Strips.widthFor(x.columns())];
        for (int i = 0; i < block.rows(); i++) {
            vectors.gather(block.column(), block.value(), block.start()[i], block.start()[i + 1], z);
            products.setRow(first + i, z);
        }
    }
}
