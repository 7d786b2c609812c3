/** The coordinator's side of the methods: who moves in a round, and when a run stops. Nothing here has a clock or a network. */
@NullMarked
package org.eigenpeel.solver.rounds;

import org.jspecify.annotations.NullMarked;
