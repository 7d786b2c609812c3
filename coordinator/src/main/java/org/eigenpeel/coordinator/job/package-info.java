/** One attempt at one job, the same in a single JVM and on a cluster. */
@NullMarked
package org.eigenpeel.coordinator.job;

import org.jspecify.annotations.NullMarked;
