package org.eigenpeel.server.queue;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import org.eigenpeel.protocol.http.Refusal;
import org.eigenpeel.server.store.Store;
import org.eigenpeel.server.store.Term;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gets the store for a new singleton, and keeps it.  */
final class Lease {
    private static final Logger LOG = LoggerFactory.getLogger(Lease.class);
    private static final String KEY = "/lease";
    private static final Duration EVERY = Duration.ofSeconds(1);

    /** A predecessor lets go within {@link Store#LEASE}; one that holds on belongs to another cluster. */
    private static final Duration PATIENCE = Store.LEASE.multipliedBy(6);

    private final Store store;
    private final StoreTasks tasks;
    private final Consumer<Term> granted;
    private final Consumer<String> quit;
    private @Nullable Term term;
    private @Nullable Duration waitingSince;
    private Duration due = Duration.ZERO;
    private boolean busy;
    private Refusal obstacle = new Refusal(Refusal.UNAVAILABLE, "The coordinator is taking over; try again");

    Lease(Store store, StoreTasks tasks, Consumer<Term> granted, Consumer<String> quit) {
        this.store = store;
        this.tasks = tasks;
        this.granted = granted;
        this.quit = quit;
    }

    /** Why requests cannot be served yet. */
    Refusal obstacle() {
        return obstacle;
    }

    /** To be called often, but only while this node may coordinate. */
    void keep(Duration now) {
        if (busy || now.compareTo(due) < 0) {
            return;
        }
        busy = true;
        due = now.plus(EVERY);
        Term held = term;
        if (held == null) {
            tasks.call(KEY, store::claim, claimed -> onClaim(claimed, now), this::onFault);
        } else {
            tasks.call(KEY, held::renew, this::onRenewal, this::onFault);
        }
    }

    private void onClaim(Optional<Term> claimed, Duration asked) {
        busy = false;
        if (claimed.isPresent()) {
            term = claimed.get();
            granted.accept(claimed.get());
        } else if (waitingSince == null) {
            waitingSince = asked;
        } else if (asked.minus(waitingSince).compareTo(PATIENCE) > 0) {
            quit.accept(
                    "another cluster's coordinator is at work in this store. Check --seeds, and that the nodes reach each other");
        }
    }

    private void onRenewal(boolean stillHeld) {
        busy = false;
        if (!stillHeld) {
            quit.accept("another coordinator took over the store while this node was frozen or cut off");
        }
    }

    private void onFault(Refusal fault) {
        busy = false;
        if (!fault.reason().equals(obstacle.reason())) {
            LOG.error("{}", fault.reason());
        }
        obstacle = fault;
    }

    /** Lets a successor start at once; {@code then} runs whether or not the store took it. */
    void release(Runnable then) {
        Term held = term;
        due = Duration.ofSeconds(Long.MAX_VALUE);
        if (held == null) {
            then.run();
        } else {
            tasks.run(KEY, held::release, then, fault -> then.run());
        }
    }
}
