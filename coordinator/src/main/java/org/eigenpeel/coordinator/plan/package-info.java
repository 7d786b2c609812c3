/** Picks the operator, the layout and the groups, by estimated time and memory. */
@NullMarked
package org.eigenpeel.coordinator.plan;

import org.jspecify.annotations.NullMarked;
