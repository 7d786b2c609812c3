/** What owners and groups compute in a round. All figures here are in the operator's units, which are near 1. */
@NullMarked
package org.eigenpeel.solver.method;

import org.jspecify.annotations.NullMarked;
