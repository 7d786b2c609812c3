package org.eigenpeel.protocol;

import java.util.List;
import org.apache.pekko.actor.typed.ActorRef;
import org.eigenpeel.solver.method.Iteration;
import org.eigenpeel.solver.method.Placement;
import org.eigenpeel.solver.moments.Standardisation;
import org.eigenpeel.solver.operator.Route;
import org.eigenpeel.solver.rows.Share;
import org.eigenpeel.solver.settings.ReadOptions;
import org.eigenpeel.solver.settings.SolverSettings;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;

/** To the actor that holds a node's data for one attempt. */
public sealed interface ShardCommand {

    /**
     * Which rows, or columns, a node takes.
     *
     * @param direct read just the share; otherwise read all the rows, and keep the share
     */
    record Portion(List<String> inputs, ReadOptions options, Share share, boolean direct) {}

    /**
     * Sum the cells that are not missing. Passes over the input are numbered, as one may replace another.
     *
     * @param budget the bytes of rows that may be held for the next pass
     */
    record Count(Attempt attempt, int pass, Portion portion, long budget) implements ShardCommand, Message {}

    /**
     * Read the input, and keep what this route needs.
     *
     * @param vectors about how many the first products will have
     * @param rounded whether a covariance of float32 rows may be summed in float32, or else rounds run on a float32 copy
     * @param fill what replaces a missing cell in each column
     * @param budget the bytes of data that may be held in memory
     * @param mostRows more rows than this are only counted, as the job will be planned again
     * @param spareSum whether there is memory for one more partial sum than threads
     */
    record Load(
            Attempt attempt,
            int pass,
            Portion portion,
            SolverSettings settings,
            Route route,
            int vectors,
            boolean rounded,
            double @Nullable [] fill,
            long budget,
            long mostRows,
            boolean spareSum)
            implements ShardCommand, Message {}

    /**
     * What all shares together say about Σ.
     *
     * @param size the length of the owners' vectors
     * @param unit the power of two that Σ is divided by; negative for its lowest eigenvalues
     * @param standard null unless the route goes by rows of data
     * @param symmetrise whether a given matrix is to be averaged with its transpose
     */
    record Operand(int size, double unit, @Nullable Standardisation standard, boolean symmetrise) {}

    /** A node of the attempt, with the name of its topic and the owners that it hosts. */
    record Peer(ActorRef<ShardCommand> shard, String topic, int firstOwner, int endOwner) {}

    /** Build the operator and start these groups, in place of any earlier ones. */
    record Launch(Run run, Operand operand, Iteration iteration, List<Placement> groups, List<Peer> peers)
            implements ShardCommand, Message {}

    /** Have the groups say again that they are there. */
    record Hail() implements ShardCommand, Message {}

    /** A piece of work that the nodes do together for node {@code root}, on blocks of these rows and columns. */
    record Request(int root, long number, Task task, int inRows, int outRows, int columns, boolean single) {

        /** What each node does with the block. */
        public enum Task {
            MULTIPLY,
            /** The same by the rough operator. */
            MULTIPLY_ROUGHLY,
            /** Each node makes the rows of the result that go with its columns of the data. */
            COMBINE_ROWS,
            /** Each node needs only the rows of the block that go with its columns of the data. */
            SCORES,
            SUM_MATRIX,
            SHARE_MATRIX
        }
    }

    /** The steps of a {@link Request}: the root deals out the block, the others pass it round, add up their parts, and send the sums back. */
    enum Stage {
        DEAL,
        PASS_ON,
        ADD,
        RETURN
    }

    /** Some rows of a block, from node {@code from}; null for none. The recipient closes them. */
    record Slice(
            Request request,
            Stage stage,
            int from,
            @Nullable INDArray rows) implements ShardCommand, Message {}

    /** Node {@code from} lacks this node's slice. */
    record SliceLacking(Request request, Stage stage, int from) implements ShardCommand, Message {}

    /** Turn the short side's eigenvectors into Σ's, and give the scores of the {@code scored} rows. */
    record Lengthen(double[][] vectors, double[] values, int[] scored) implements ShardCommand, Message {}

    /** The rounds are over: say what they cost. */
    record Account() implements ShardCommand, Message {}

    /** Messages from its groups, which never leave the node. */
    non-sealed interface Local extends ShardCommand {}
}
