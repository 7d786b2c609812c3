package org.eigenpeel.solver.moments;

import java.util.List;
import org.eigenpeel.solver.linalg.Vectors;

/**
 * The first and second moments of each column of some rows. The mean is held in two parts, {@code origin + offset}, so that
 * the distance between two means keeps its digits when both are huge.
 *
 * @param mass the sum of the rows' weights
 * @param squares each column's weighted sum of squared deviations from its mean
 * @param varies whether a column holds two different values, which {@code squares} cannot tell once it underflows
 */
public record Moments(long rows, double mass, double[] origin, double[] offset, double[] squares, boolean[] varies) {

    public static final Moments NONE = blank(0, 0, 0);

    public static Moments blank(long rows, double mass, int size) {
        return new Moments(rows, mass, new double[size], new double[size], new double[size], new boolean[size]);
    }

    public double[] mean() {
        return Vectors.plus(origin, 1, offset);
    }

    /** What turns a sum of squares into a variance: n − 1 when every weight is 1. */
    double divisor() {
        return mass / rows * Math.max(1, rows - 1);
    }

    /** Whether a column's mean exceeds its spread, as it does only if most of its cells are not zero. */
    public boolean isMostlyFilled(int j) {
        double mean = origin[j] + offset[j];
        return mean * mean * mass > squares[j];
    }

    /** Sets a column from the exact sums of its integers less {@code centre}, and of their squares. */
    void setFromIntegers(int j, int centre, double sum, double sumOfSquares) {
        // Moving to the nearest whole mean first is exact, and leaves nothing large to cancel.
        double whole = Math.rint(sum / mass);
        origin[j] = centre + whole;
        offset[j] = (sum - mass * whole) / mass;
        squares[j] = (sumOfSquares - 2 * whole * sum + mass * whole * whole) - mass * offset[j] * offset[j];
        varies[j] = squares[j] > 0;
    }

    /** The other mean less this one. */
    public double[] distanceTo(Moments other) {
        double[] distance = new double[origin.length];
        for (int j = 0; j < distance.length; j++) {
            distance[j] = (other.origin[j] - origin[j]) + (other.offset[j] - offset[j]);
        }
        return distance;
    }

    /** The moments of both sets of rows together, by the update of Chan, Golub and LeVeque. */
    public Moments plus(Moments other) {
        if (rows == 0 || other.rows == 0) {
            return rows == 0 ? other : this;
        }
        double share = other.mass / (mass + other.mass);
        double[] distance = distanceTo(other);
        Moments both = new Moments(
                rows + other.rows,
                mass + other.mass,
                origin,
                Vectors.plus(offset, share, distance),
                new double[distance.length],
                new boolean[distance.length]);
        for (int j = 0; j < distance.length; j++) {
            both.squares[j] = squares[j] + other.squares[j] + mass * share * distance[j] * distance[j];
            both.varies[j] = varies[j] || other.varies[j] || distance[j] != 0;
        }
        return both;
    }

    /** The moments of the same rows, from those of consecutive runs of their columns. */
    public static Moments sideBySide(List<Moments> parts) {
        if (parts.size() == 1) {
            return parts.get(0);
        }
        Moments all = blank(
                parts.get(0).rows,
                parts.get(0).mass,
                parts.stream().mapToInt(part -> part.origin.length).sum());
        int at = 0;
        for (Moments part : parts) {
            int count = part.origin.length;
            System.arraycopy(part.origin, 0, all.origin, at, count);
            System.arraycopy(part.offset, 0, all.offset, at, count);
            System.arraycopy(part.squares, 0, all.squares, at, count);
            System.arraycopy(part.varies, 0, all.varies, at, count);
            at += count;
        }
        return all;
    }
}
