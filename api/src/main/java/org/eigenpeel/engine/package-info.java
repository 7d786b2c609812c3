/** Runs jobs in this JVM, with the same actors and topic as a cluster, and no port. */
@NullMarked
package org.eigenpeel.engine;

import org.jspecify.annotations.NullMarked;
