package org.eigenpeel.solver.linalg;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLower;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_daxpy;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dcopy;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_ddot;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemv;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dnrm2;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dscal;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dsyrk;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.Pointer;
import org.jspecify.annotations.Nullable;

/** A column-major view of doubles in native memory, which some {@link Arena} or buffer owns. Ranges exclude their end. */
public final class Matrix {
    private final long address;
    private final int rows;
    private final int columns;
    private final int stride;

    Matrix(Pointer memory, int rows, int columns) {
        this(memory.address(), rows, columns, Math.max(1, rows));
    }

    private Matrix(long address, int rows, int columns, int stride) {
        this.address = address;
        this.rows = rows;
        this.columns = columns;
        this.stride = stride;
    }

    /** A view of a direct buffer, which the caller keeps alive. */
    public static Matrix over(ByteBuffer direct, int rows, int columns) {
        return new Matrix(new BytePointer(direct), rows, columns);
    }

    public int rows() {
        return rows;
    }

    public int columns() {
        return columns;
    }

    public Matrix columns(int from, int to) {
        Objects.checkFromToIndex(from, to, columns);
        return new Matrix(addressOf(0, from), rows, to - from, stride);
    }

    public Matrix rows(int from, int to) {
        Objects.checkFromToIndex(from, to, rows);
        return new Matrix(addressOf(from, 0), to - from, columns, stride);
    }

    /** This and {@code next} as one matrix, or null unless its columns go on in memory where these end. */
    public @Nullable Matrix joinedTo(Matrix next) {
        boolean adjoins = next.rows == rows && next.stride == stride && next.address == addressOf(0, columns);
        return adjoins ? new Matrix(address, rows, columns + next.columns, stride) : null;
    }

    /** The top left corner. */
    public Matrix corner(int rowCount, int columnCount) {
        return rows(0, rowCount).columns(0, columnCount);
    }

    /** The same memory, which must have no gaps between its columns, as a matrix of another shape and no larger. */
    public Matrix reshaped(int rowCount, int columnCount) {
        Objects.checkIndex((long) rowCount * columnCount, stride == Math.max(1, rows) ? (long) rows * columns + 1 : 0);
        return new Matrix(address, rowCount, columnCount, Math.max(1, rowCount));
    }

    public double[] column(int column) {
        double[] values = new double[rows];
        getColumn(column, values);
        return values;
    }

    public void getColumn(int column, double[] into) {
        pointer(Objects.checkIndex(column, columns)).get(into, 0, Objects.checkIndex(rows, into.length + 1));
    }

    public double[][] toColumns() {
        double[][] all = new double[columns][];
        Arrays.setAll(all, this::column);
        return all;
    }

    public void setColumn(int column, double[] values) {
        pointer(Objects.checkIndex(column, columns)).put(values, 0, Objects.checkIndex(rows, values.length + 1));
    }

    /** Fills the first columns, and returns a view of just those. */
    public Matrix setColumns(List<double[]> vectors) {
        for (int j = 0; j < vectors.size(); j++) {
            setColumn(j, vectors.get(j));
        }
        return columns(0, vectors.size());
    }

    public void set(Matrix source) {
        requireShape(source.rows, source.columns);
        for (int j = 0; j < columns; j++) {
            Pointer.memcpy(pointer(j), source.pointer(j), (long) rows * Double.BYTES);
        }
    }

    public void setTransposed(Matrix source) {
        requireShape(source.columns, source.rows);
        // Along the longer side, for fewer calls.
        for (int j = 0; j < Math.min(rows, columns); j++) {
            if (rows >= columns) {
                cblas_dcopy(rows, pointerAt(source.addressOf(j, 0)), source.stride, pointer(j), 1);
            } else {
                cblas_dcopy(columns, source.pointer(j), 1, pointerAt(addressOf(j, 0)), stride);
            }
        }
    }

    public void clear() {
        for (int j = 0; j < columns; j++) {
            Pointer.memset(pointer(j), 0, (long) rows * Double.BYTES);
        }
    }

    public void scale(double factor) {
        for (int j = 0; j < columns; j++) {
            scaleColumn(j, factor);
        }
    }

    public void scaleColumn(int column, double factor) {
        cblas_dscal(rows, factor, pointer(column), 1);
    }

    public double norm(int column) {
        // dnrm2 is several times slower, and is needed only where the squares leave a double's range.
        double squares = cblas_ddot(rows, pointer(column), 1, pointer(column), 1);
        return squares > 1e-280 && squares < 1e280 ? Math.sqrt(squares) : cblas_dnrm2(rows, pointer(column), 1);
    }

    /** this += α·other. */
    public void add(double alpha, Matrix other) {
        requireShape(other.rows, other.columns);
        for (int j = 0; j < columns; j++) {
            cblas_daxpy(rows, alpha, other.pointer(j), 1, pointer(j), 1);
        }
    }

    /** this = α·A·B + β·this. */
    public void product(double alpha, Matrix a, Matrix b, double beta) {
        gemm(alpha, a, false, b, false, beta);
    }

    /** this = α·Aᵀ·B + β·this. */
    public void innerProduct(double alpha, Matrix a, Matrix b, double beta) {
        gemm(alpha, a, true, b, false, beta);
    }

    /** this = α·A·Bᵀ + β·this. */
    public void outerProduct(double alpha, Matrix a, Matrix b, double beta) {
        gemm(alpha, a, false, b, true, beta);
    }

    /** this += A·Aᵀ, in the lower triangle only. */
    public void addScatter(Matrix a) {
        requireShape(a.rows, a.rows);
        cblas_dsyrk(
                CblasColMajor,
                CblasLower,
                CblasNoTrans,
                rows,
                a.columns,
                1,
                a.pointer(0),
                a.stride,
                1,
                pointer(0),
                stride);
    }

    private void gemm(double alpha, Matrix a, boolean transposeA, Matrix b, boolean transposeB, double beta) {
        int inner = transposeA ? a.rows : a.columns;
        requireShape(transposeA ? a.columns : a.rows, transposeB ? b.rows : b.columns);
        if (inner != (transposeB ? b.columns : b.rows)) {
            throw new IllegalArgumentException("Cannot multiply " + a + " by " + b);
        }
        int opA = transposeA ? CblasTrans : CblasNoTrans;
        if (columns == 1 && inner > 0 && !transposeB) {
            cblas_dgemv(
                    CblasColMajor,
                    opA,
                    a.rows,
                    a.columns,
                    alpha,
                    a.pointer(0),
                    a.stride,
                    b.pointer(0),
                    1,
                    beta,
                    pointer(0),
                    1);
        } else {
            int opB = transposeB ? CblasTrans : CblasNoTrans;
            cblas_dgemm(
                    CblasColMajor,
                    opA,
                    opB,
                    rows,
                    columns,
                    inner,
                    alpha,
                    a.pointer(0),
                    a.stride,
                    b.pointer(0),
                    b.stride,
                    beta,
                    pointer(0),
                    stride);
        }
    }

    // Native code checks nothing, and a wrong shape there would corrupt memory rather than throw.
    private void requireShape(int rowCount, int columnCount) {
        if (rows != rowCount || columns != columnCount) {
            throw new IllegalArgumentException("Expected " + rowCount + " x " + columnCount + ", not " + this);
        }
    }

    int stride() {
        return stride;
    }

    DoublePointer pointer(int column) {
        return pointerAt(addressOf(0, column));
    }

    private long addressOf(int row, int column) {
        return address + ((long) column * stride + row) * Double.BYTES;
    }

    static DoublePointer pointerAt(long address) {
        return new Address(address);
    }

    @Override
    public String toString() {
        return rows + " x " + columns;
    }

    private static final class Address extends DoublePointer {
        Address(long value) {
            address = value;
        }
    }
}
