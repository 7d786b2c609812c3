package org.eigenpeel.solver.method;

import org.eigenpeel.solver.Operator;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Lanes;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.operator.BatchStream;
import org.eigenpeel.solver.settings.Method;
import org.eigenpeel.solver.settings.SolverSettings;

/** A group's place in a job, and the tools it has there. Its owners are {@code first} up to {@code first + owners}. */
public record Seat(
        SolverSettings settings, int size, int first, int owners, Deflation deflation, Lanes lanes, Arena arena) {

    public GroupRoutine routineOver(Operator operator) {
        return settings.method() == Method.DAVIDSON
                ? new DavidsonGroup(operator, this)
                : PlainGroup.over(operator, this);
    }

    public GroupRoutine routineOver(BatchStream stream) {
        return settings.method() == Method.INCREMENTAL
                ? new IncrementalGroup(stream, this)
                : PlainGroup.over(stream, this);
    }

    /** A random unit vector of the group's own, different from every owner's start. */
    double[] random(int index) {
        return Vectors.random(settings.seed(), -1 - (((long) first << 32) + index), size);
    }
}
