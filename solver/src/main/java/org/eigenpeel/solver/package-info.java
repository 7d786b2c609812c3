/** What every part of the solver shares: the operator, and the error for bad input. */
@NullMarked
package org.eigenpeel.solver;

import org.jspecify.annotations.NullMarked;
