package org.eigenpeel.node;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.eigenpeel.protocol.Backoff;
import org.eigenpeel.protocol.Run;
import org.eigenpeel.protocol.ShardCommand;
import org.eigenpeel.solver.Operator;
import org.eigenpeel.solver.linalg.Matrix;
import org.jspecify.annotations.Nullable;

/** Σ as the sum of the shards' parts. It blocks the group that calls it, which has nothing else to do meanwhile. */
final class ShardedOperator implements Operator {
    private final Operator ownPart;
    private final Run run;
    private final List<ActorRef<ShardCommand>> others;
    private final Station station;
    private final BlockingQueue<ShardCommand.Product> arrivals = new LinkedBlockingQueue<>();
    private final ActorRef<ShardCommand.Product> inbox;
    private long ticket;
    private long longestWait;

    ShardedOperator(Operator ownPart, ShardCommand.Launch launch, Station station, ActorContext<?> context) {
        this.ownPart = ownPart;
        this.station = station;
        run = launch.run();
        others = launch.otherShards();
        inbox = context.spawnAnonymous(Behaviors.receiveMessage(product -> {
            arrivals.add(product);
            return Behaviors.same();
        }));
    }

    @Override
    public int size() {
        return ownPart.size();
    }

    @Override
    public synchronized void multiply(Matrix x, Matrix out) {
        ticket++;
        double[][] vectors = x.toColumns();
        ShardCommand.Product[] parts = new ShardCommand.Product[others.size()];
        long start = System.nanoTime();
        ask(vectors, parts);
        ownPart.multiply(x, out);
        longestWait = Math.max(longestWait, System.nanoTime() - start);
        await(vectors, parts);
        longestWait = Math.max(longestWait, System.nanoTime() - start);
        // In the shards' order, not that of their arrival, so that every run rounds alike.
        for (int k = 0; k < vectors.length; k++) {
            double[] sum = out.column(k);
            for (ShardCommand.Product part : parts) {
                double[] term = part.vectors()[k];
                for (int j = 0; j < sum.length; j++) {
                    sum[j] += term[j];
                }
            }
            out.setColumn(k, sum);
        }
    }

    private void ask(double[][] vectors, ShardCommand.Product[] parts) {
        for (int shard = 0; shard < parts.length; shard++) {
            if (parts[shard] == null) {
                station.host()
                        .messenger()
                        .send(others.get(shard), new ShardCommand.Multiply(run, ticket, shard, vectors, inbox));
            }
        }
    }

    private void await(double[][] vectors, ShardCommand.Product[] parts) {
        // Asking again is costly, so it waits well beyond the longest that a product has taken.
        long patience = 2 * longestWait + TimeUnit.SECONDS.toNanos(3);
        long askedAt = System.nanoTime();
        while (Arrays.asList(parts).contains(null)) {
            station.lanes().checkCancelled();
            ShardCommand.Product part = poll();
            if (part != null && part.ticket() == ticket) {
                parts[part.shard()] = part;
            } else if (System.nanoTime() - askedAt > patience) {
                ask(vectors, parts);
                askedAt = System.nanoTime();
                patience *= 2;
            }
        }
    }

    private ShardCommand.@Nullable Product poll() {
        try {
            return arrivals.poll(Backoff.TICK.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("The job was stopped");
        }
    }
}
