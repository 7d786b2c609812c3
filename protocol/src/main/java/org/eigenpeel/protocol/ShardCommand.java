package org.eigenpeel.protocol;

import java.util.List;
import org.apache.pekko.actor.typed.ActorRef;
import org.eigenpeel.solver.moments.Moments;
import org.eigenpeel.solver.moments.Standardisation;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.OperatorKind;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.SolverSettings;
import org.jspecify.annotations.Nullable;

/** To the actor that holds a node's rows for one attempt. */
public sealed interface ShardCommand extends Message {

    /**
     * Which rows a node takes.
     *
     * @param split read just the share; otherwise read everything and keep every n-th block
     */
    record Portion(List<String> inputs, ReadOptions options, Share share, boolean split) {}

    /** Sum the cells that are not missing. Passes over the input are numbered, as one may replace another. */
    record Count(Attempt attempt, int pass, Portion portion) implements ShardCommand {}

    /**
     * Read the rows, and keep what an operator of this kind needs.
     *
     * @param fill what replaces a missing cell in each column
     * @param denseBudget bytes for dense rows, off the heap
     * @param sparseBudget bytes for sparse rows, on the heap
     */
    record Load(
            Attempt attempt,
            int pass,
            Portion portion,
            SolverSettings settings,
            OperatorKind kind,
            double @Nullable [] fill,
            long denseBudget,
            long sparseBudget)
            implements ShardCommand {}

    /**
     * A group to start.
     *
     * @param first its first owner, from 0
     * @param starts start vectors for its first owners; the others start at random
     * @param truth true eigenvectors for its first owners
     */
    record Placement(int group, int first, int owners, List<double[]> starts, List<double[]> truth) {}

    /**
     * Build the operator and start these groups, in place of any earlier ones.
     *
     * @param unit the power of two that the operator is divided by
     * @param covariance packed as in {@link Moments}
     * @param otherShards those whose parts of a product have to be added to this node's
     */
    record Launch(
            Run run,
            double unit,
            @Nullable Standardisation standard,
            double @Nullable [] covariance,
            List<Placement> groups,
            List<ActorRef<ShardCommand>> otherShards)
            implements ShardCommand {}

    /** Multiply by this node's rows. */
    record Multiply(Run run, long ticket, int shard, double[][] vectors, ActorRef<Product> replyTo)
            implements ShardCommand {}

    /** A shard's part of a block product. */
    record Product(long ticket, int shard, double[][] vectors) implements Message {}

    /** The rounds are over: say what they cost. */
    record Account(Attempt attempt) implements ShardCommand {}
}
