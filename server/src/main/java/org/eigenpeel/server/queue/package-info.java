/** The Cluster Singleton that runs jobs in order and sees them through the loss of nodes. */
@NullMarked
package org.eigenpeel.server.queue;

import org.jspecify.annotations.NullMarked;
