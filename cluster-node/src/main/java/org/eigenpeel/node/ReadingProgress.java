package org.eigenpeel.node;

import org.eigenpeel.protocol.Reply;

/** Tells the coordinator how far a pass has come, a few times a second. */
final class ReadingProgress {

    private static final long QUIET_NANOS = 200_000_000;

    private final NodeAttempt node;
    private long toldAt = System.nanoTime();

    ReadingProgress(NodeAttempt node) {
        this.node = node;
    }

    synchronized void tell(long rows) {
        if (System.nanoTime() - toldAt > QUIET_NANOS) {
            toldAt = System.nanoTime();
            node.reply(new Reply.RowsRead(node.node(), rows));
        }
    }
}
