package org.eigenpeel.protocol;

import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Extension;
import org.apache.pekko.actor.typed.ExtensionId;
import org.eigenpeel.solver.linalg.Cores;
import org.jspecify.annotations.Nullable;

/** A node's cores, which its worker and the coordinators on it share, so that {@code --threads} bounds them all. */
public final class NodeCores implements Extension {
    private static final ExtensionId<NodeCores> ID = new ExtensionId<>() {
        @Override
        public NodeCores createExtension(ActorSystem<?> system) {
            return new NodeCores();
        }
    };

    private volatile @Nullable Cores cores;

    private NodeCores() {}

    public static NodeCores of(ActorSystem<?> system) {
        return ID.apply(system);
    }

    /** For the worker, as it starts. */
    public Cores open(int threads) {
        Cores opened = new Cores(threads);
        cores = opened;
        return opened;
    }

    /** The worker's, or on a node without one, that many of the caller's own. */
    public Cores orElse(int threads) {
        Cores shared = cores;
        return shared == null ? new Cores(threads) : shared;
    }
}
