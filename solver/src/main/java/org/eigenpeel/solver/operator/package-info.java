/** The ways to multiply by Σ. Only this package knows how Σ is stored. */
@NullMarked
package org.eigenpeel.solver.operator;

import org.jspecify.annotations.NullMarked;
